// Eight characters go in a word, whose fields are split or joined side by side. The first is the lowest byte.
#include "kernels/radix/decimal.hpp"

#include "costs/table.hpp"
#include "support/mpz.hpp"

#include <bit>
#include <charconv>
#include <cstring>

namespace sunzi::radix {
namespace {

static_assert(std::endian::native == std::endian::little);

constexpr Radix decimal(10);
constexpr Word eight_places = 100'000'000, each_byte = 0x0101'0101'0101'0101, zeros = '0' * each_byte;

// x < 10^8. The reciprocals are exact for fields below 10^4 and 100.
void write_eight(char *text, Word x) {
  const Word fours = x / 10'000 | x % 10'000 << 32;
  const Word hundreds = fours * 5243 >> 19 & 0x7f'0000'007f;
  const Word twos = hundreds | (fours - 100 * hundreds) << 16;
  const Word tens = twos * 103 >> 10 & 0xf'000f'000f'000f;
  const Word characters = tens | (twos - 10 * tens) << 8 | zeros;
  std::memcpy(text, &characters, 8);
}

Word load_eight(const char *text) {
  Word characters = 0;
  std::memcpy(&characters, text, 8);
  return characters ^ zeros;
}

Word value_of_eight(Word ones) {
  const Word twos = (10 * ones + (ones >> 8)) & 0xff'00ff'00ff'00ff;
  const Word fours = (100 * twos + (twos >> 16)) & 0xffff'0000'ffff;
  return (10'000 * fours + (fours >> 32)) & 0xffff'ffff;
}

} // namespace

char *to_decimal(char *text, Limbs x, const sunzi_options &options) {
  if (x.size <= costs::tuned().most_gmp_written_limbs)
    return text + std::strlen(mpz_get_str(text, 10, AsMpz(x)));
  const LimbVector words = split(x, decimal, options);
  size_t i = trimmed(words).size - 1;
  char top[decimal.word_digits];
  text = std::copy(top, std::to_chars(top, std::end(top), words[i]).ptr, text);
  for (; i-- != 0; text += decimal.word_digits) {
    write_eight(text, words[i] / eight_places / eight_places * 100'000);
    write_eight(text + 3, words[i] / eight_places % eight_places);
    write_eight(text + 11, words[i] % eight_places);
  }
  return text;
}

size_t count_decimal_digits(std::string_view text) {
  size_t count = 0;
  for (; count + 8 <= text.size(); count += 8)
    if (const Word ones = load_eight(&text[count]); ((ones | (ones + 6 * each_byte)) & 0xf0 * each_byte) != 0)
      break;
  while (count < text.size() && text[count] >= '0' && text[count] <= '9')
    ++count;
  return count;
}

LimbVector from_decimal(std::string_view digits, const sunzi_options &options) {
  LimbVector words(digits.size() / decimal.word_digits + 1);
  for (size_t i = 0; i + 1 < words.size(); ++i, digits.remove_suffix(decimal.word_digits)) {
    const char *text = &digits[digits.size() - decimal.word_digits];
    words[i] =
        (value_of_eight(load_eight(text) << 40) * eight_places + value_of_eight(load_eight(text + 3))) * eight_places +
        value_of_eight(load_eight(text + 11));
  }
  for (const char digit : digits)
    words.back() = 10 * words.back() + static_cast<Word>(digit - '0');
  join(words, decimal, options);
  return words;
}

} // namespace sunzi::radix

// Between digits and words, and what the two trees share.
#include "kernels/radix/radix.hpp"

#include "costs/crossovers.hpp"
#include "kernels/binary_tree/word_products.hpp"
#include "kernels/mul/product.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace sunzi::radix {

size_t digits_for(size_t bits, Word base) {
  if (std::has_single_bit(base))
    return greater(ceil_div(bits, bit_length(base) - 1), 1);
  // The margin is far above the error of any logarithm, and adds less than 1/16.
  return static_cast<size_t>(static_cast<double>(bits) / std::log2(static_cast<double>(base)) * (1 + 0x1p-44)) + 1;
}

LimbVector power_of(Word odd, size_t exponent) { return product_of_words(std::vector<Word>(exponent, odd)); }

LimbVector squared(const LimbVector &x, const sunzi_options &options) {
  LimbVector square(2 * x.size());
  multiply(square.data(), trimmed(x), trimmed(x), options);
  square.resize(trimmed(square).size);
  return square;
}

Sharing::Sharing(size_t nodes, size_t words, const sunzi_options &options) : node_threads(1), products(options) {
  if (nodes >= options.threads && words >= costs::least_shared_radix_words)
    std::swap(node_threads, products.threads);
}

void to_digits(std::span<Word> digits, Limbs x, const Radix &radix, const sunzi_options &options) {
  const LimbVector all = split(x, radix, options);
  const Limbs words = trimmed(all);
  size_t needed = words.size == 0 ? 0 : (words.size - 1) * radix.word_digits;
  for (Word top = words.size == 0 ? 0 : words.data[words.size - 1]; top != 0; top /= radix.base)
    ++needed;
  if (needed > digits.size())
    fail(SUNZI_INVALID_ARGUMENT, "the integer has %zu digits, but there is room for %zu", needed, digits.size());
  for (size_t i = 0, k = 0; k < needed; ++i) {
    Word word = words.data[i];
    for (const size_t end = lesser(k + radix.word_digits, needed); k < end; ++k, word /= radix.base)
      digits[k] = word % radix.base;
  }
  std::ranges::fill(digits.subspan(needed), 0);
}

LimbVector from_digits(std::span<const Word> digits, const Radix &radix, const sunzi_options &options) {
  if (const auto bad = std::ranges::find_if(digits, [&](Word digit) { return digit >= radix.base; });
      bad != digits.end())
    fail(SUNZI_INVALID_ARGUMENT, "digit %td is %" PRI_WORD ", which is outside the base %" PRI_WORD,
         bad - digits.begin(), *bad, radix.base);
  LimbVector words(ceil_div(digits.size(), radix.word_digits));
  for (size_t i = 0; i < words.size(); ++i)
    for (size_t first = i * radix.word_digits, k = lesser(first + radix.word_digits, digits.size()); k-- != first;)
      words[i] = words[i] * radix.base + digits[k];
  join(words, radix, options);
  return words;
}

} // namespace sunzi::radix

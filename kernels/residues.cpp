// One residue at a time: for the portable tier, for what is left of a batch after its whole vectors, and for the
// doubles that vectors cannot take.
#include "kernels/residues.hpp"

#include "support/failure.hpp"

#include <bit>
#include <cstring>

namespace sunzi {
namespace {

template <class T> T value_at(const char *place) {
  T value;
  std::memcpy(&value, place, sizeof value);
  return value;
}

template <class T> void put_value(char *place, T value) { std::memcpy(place, &value, sizeof value); }

// A double is its significand times 2^exponent. Working on those needs no rounding mode, and raises no trap.
Word residue_of_double(const Residues &residues, size_t modulus, size_t integer) {
  const auto bits = value_at<Word>(residues.at(modulus, integer));
  if (bits << 1 == 0)
    return 0;
  constexpr int infinite_exponent = 2047 - 1075;
  int exponent = static_cast<int>(bits >> 52 & 2047) - 1075;
  const Word significand = (bits & low_mask(52)) | Word{1} << 52, m = residues.moduli[modulus];
  if (exponent == infinite_exponent || exponent < -trailing_zeros(significand))
    fail(SUNZI_INVALID_ARGUMENT, "the residue of integer %zu for modulus %zu is %.17g, which is no integer",
         residues.first_integer + integer, modulus, std::bit_cast<double>(bits));
  Word r = exponent < 0 ? significand >> -exponent : significand;
  for (; exponent > 0; exponent -= 64)
    r = low_word((uint128{r} << lesser(exponent, 64)) % m);
  // The magnitude is below 2^53, and this multiple of m is not.
  return bits >> 63 != 0 ? (m << leading_zeros(m)) - r : r;
}

void read_each(Word *words, size_t stride, const Residues &residues, size_t n) {
  for (size_t i = 0; i < residues.count; ++i)
    residues.get_row(words + i * stride, i, 0, n);
}

void write_each(const Residues &residues, const Word *words, size_t stride, size_t n) {
  for (size_t i = 0; i < residues.count; ++i)
    for (size_t k = 0; k < n; ++k)
      residues.set(i, k, words[i * stride + k]);
}

} // namespace

Word Residues::get(size_t modulus, size_t integer) const {
  return type == SUNZI_RESIDUE_UINT64   ? value_at<Word>(at(modulus, integer))
         : type == SUNZI_RESIDUE_UINT32 ? value_at<uint32_t>(at(modulus, integer))
                                        : residue_of_double(*this, modulus, integer);
}

void Residues::get_row(Word *words, size_t modulus, size_t first, size_t n) const {
  for (size_t k = 0; k < n; ++k)
    words[k] = get(modulus, first + k);
}

void Residues::set(size_t modulus, size_t integer, Word r) const {
  char *place = at(modulus, integer);
  if (type == SUNZI_RESIDUE_UINT64)
    return put_value(place, r);
  if (type == SUNZI_RESIDUE_UINT32)
    return put_value(place, static_cast<uint32_t>(r));
  const Word m = moduli[modulus];
  put_value(place,
            static_cast<double>(static_cast<int64_t>(type == SUNZI_RESIDUE_BALANCED_DOUBLE && r > m / 2 ? r - m : r)));
}

const ResidueCopies portable::residue_copies{read_each, write_each};

const ResidueCopies &copies() { return SUNZI_ACTIVE(residue_copies); }

} // namespace sunzi

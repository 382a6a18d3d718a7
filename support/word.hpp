// Arithmetic on 64-bit words. Tier files use it too, so nothing here may leave a symbol for the linker to merge.
#pragma once

#include <gmp.h>

#include <cassert>
#include <cstddef>
#include <cstdint>
#include <type_traits>

#define SUNZI_INLINE [[gnu::always_inline]] inline
// For loops whose bounds are constants, so that arrays of vectors become registers.
#define SUNZI_UNROLL _Pragma("GCC unroll 32")

// As PRIu64, for a Word.
#ifdef _LONG_LONG_LIMB
#define PRI_WORD "llu"
#else
#define PRI_WORD "lu"
#endif

namespace sunzi {

using std::size_t;
// Words and limbs share arrays, so they are one type. It need not be the uint64_t of the public headers: on macOS the
// two are different types of the same size.
using Word = mp_limb_t;
__extension__ using uint128 = unsigned __int128;
__extension__ using int128 = __int128;

static_assert(GMP_NUMB_BITS == 64 && sizeof(Word) == 8 && sizeof(size_t) == 8,
              "sunzi needs limbs and sizes of 64 bits");

// A caller's array as words, and ours as the caller's. Where the types differ, the build turns off type-based alias
// analysis.
SUNZI_INLINE Word *words_at(std::uint64_t *p) { return reinterpret_cast<Word *>(p); }
SUNZI_INLINE const Word *words_at(const std::uint64_t *p) { return reinterpret_cast<const Word *>(p); }
SUNZI_INLINE std::uint64_t *as_uint64(Word *p) { return reinterpret_cast<std::uint64_t *>(p); }
SUNZI_INLINE const std::uint64_t *as_uint64(const Word *p) { return reinterpret_cast<const std::uint64_t *>(p); }

SUNZI_INLINE constexpr size_t lesser(size_t a, size_t b) { return a < b ? a : b; }
SUNZI_INLINE constexpr size_t greater(size_t a, size_t b) { return a < b ? b : a; }
SUNZI_INLINE constexpr size_t ceil_div(size_t a, size_t b) { return (a + b - 1) / b; }
SUNZI_INLINE constexpr size_t round_up(size_t a, size_t b) { return ceil_div(a, b) * b; }

// Calls body.operator()<value>(), for a value from Least to Most.
template <size_t Least, size_t Most, class Body> SUNZI_INLINE void with_constant(size_t value, const Body &body) {
  assert(Least <= value && value <= Most);
  if constexpr (Least < Most)
    if (value != Most)
      return with_constant<Least, Most - 1>(value, body);
  body.template operator()<Most>();
}

// bits < 64.
SUNZI_INLINE constexpr Word low_mask(size_t bits) { return (Word{1} << bits) - 1; }
// a != 0.
SUNZI_INLINE constexpr int leading_zeros(Word a) { return __builtin_clzll(a); }
SUNZI_INLINE constexpr int trailing_zeros(Word a) { return __builtin_ctzll(a); }
SUNZI_INLINE constexpr unsigned bit_length(Word a) { return a == 0 ? 0 : 64 - leading_zeros(a); }

SUNZI_INLINE constexpr Word high_word(uint128 a) { return static_cast<Word>(a >> 64); }
SUNZI_INLINE constexpr Word low_word(uint128 a) { return static_cast<Word>(a); }
SUNZI_INLINE constexpr uint128 join_words(Word high, Word low) { return uint128{high} << 64 | low; }
SUNZI_INLINE constexpr uint128 full_product(Word a, Word b) { return uint128{a} * b; }

// The length without leading zero limbs.
SUNZI_INLINE size_t trimmed_size(const mp_limb_t *limbs, size_t size) {
  while (size != 0 && limbs[size - 1] == 0)
    --size;
  return size;
}

// The top limb is not zero, or size is.
SUNZI_INLINE size_t bit_length(const mp_limb_t *limbs, size_t size) {
  return size == 0 ? 0 : 64 * (size - 1) + bit_length(limbs[size - 1]);
}

// Division by an invariant word, after Möller and Granlund, "Improved division by invariant integers".
// A "shifted" residue is r << shift with r in [0, m): a residue modulo `normal`.
struct Divisor {
  Word normal;     // m << shift, in [2^63, 2^64)
  Word reciprocal; // floor((2^128 - 1) / normal) - 2^64
  Word shift;
};

SUNZI_INLINE constexpr Divisor make_divisor(Word m) {
  assert(m != 0);
  const auto shift = static_cast<Word>(leading_zeros(m));
  const Word normal = m << shift;
  return {normal, low_word(join_words(~normal, ~Word{0}) / normal), shift};
}

// a mod normal, for a < 2^64 normal.
SUNZI_INLINE Word shifted_remainder(uint128 a, const Divisor &d) {
  assert(high_word(a) < d.normal);
  const uint128 estimate = full_product(high_word(a), d.reciprocal) + a;
  Word r = low_word(a) - (high_word(estimate) + 1) * d.normal;
  r += d.normal & -static_cast<Word>(r > low_word(estimate));
  return __builtin_expect(r >= d.normal, 0) ? r - d.normal : r;
}

// The shifted residue of any word a times a shifted residue b.
SUNZI_INLINE Word shifted_product(Word a, Word b, const Divisor &d) { return shifted_remainder(full_product(a, b), d); }

// ab mod m, for any a and b < m.
SUNZI_INLINE Word product_mod(Word a, Word b, const Divisor &d) {
  return shifted_product(a, b << d.shift, d) >> d.shift;
}

// The shifted residue of 1, which is 0 modulo 1.
SUNZI_INLINE Word shifted_one(const Divisor &d) { return Word{1} << d.shift == d.normal ? 0 : Word{1} << d.shift; }

// 1/m modulo 2^64, for odd m. m itself is right to 3 bits, and each of Newton's steps doubles that.
SUNZI_INLINE constexpr Word word_inverse(Word m) {
  Word inverse = m;
  for (int step = 0; step < 5; ++step)
    inverse *= 2 - m * inverse;
  return inverse;
}

// a^-1 mod m for a in [0, m), or m itself if there is none.
Word inverse_mod(Word a, Word m);

} // namespace sunzi

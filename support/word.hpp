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

namespace sunzi {

using std::size_t;
using std::uint64_t;
__extension__ using uint128 = unsigned __int128;
__extension__ using int128 = __int128;

static_assert(std::is_same_v<mp_limb_t, uint64_t>, "limbs and words share arrays");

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
SUNZI_INLINE constexpr uint64_t low_mask(size_t bits) { return (uint64_t{1} << bits) - 1; }
SUNZI_INLINE constexpr unsigned bit_length(uint64_t a) { return a == 0 ? 0 : 64 - __builtin_clzl(a); }

SUNZI_INLINE constexpr uint64_t high_word(uint128 a) { return static_cast<uint64_t>(a >> 64); }
SUNZI_INLINE constexpr uint64_t low_word(uint128 a) { return static_cast<uint64_t>(a); }
SUNZI_INLINE constexpr uint128 join_words(uint64_t high, uint64_t low) { return uint128{high} << 64 | low; }
SUNZI_INLINE constexpr uint128 full_product(uint64_t a, uint64_t b) { return uint128{a} * b; }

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
  uint64_t normal;     // m << shift, in [2^63, 2^64)
  uint64_t reciprocal; // floor((2^128 - 1) / normal) - 2^64
  uint64_t shift;
};

SUNZI_INLINE constexpr Divisor make_divisor(uint64_t m) {
  assert(m != 0);
  const auto shift = static_cast<uint64_t>(__builtin_clzl(m));
  const uint64_t normal = m << shift;
  return {normal, low_word(join_words(~normal, ~uint64_t{0}) / normal), shift};
}

// a mod normal, for a < 2^64 normal.
SUNZI_INLINE uint64_t shifted_remainder(uint128 a, const Divisor &d) {
  assert(high_word(a) < d.normal);
  const uint128 estimate = full_product(high_word(a), d.reciprocal) + a;
  uint64_t r = low_word(a) - (high_word(estimate) + 1) * d.normal;
  r += d.normal & -static_cast<uint64_t>(r > low_word(estimate));
  return __builtin_expect(r >= d.normal, 0) ? r - d.normal : r;
}

// The shifted residue of any word a times a shifted residue b.
SUNZI_INLINE uint64_t shifted_product(uint64_t a, uint64_t b, const Divisor &d) {
  return shifted_remainder(full_product(a, b), d);
}

// The shifted residue of 1, which is 0 modulo 1.
SUNZI_INLINE uint64_t shifted_one(const Divisor &d) { return uint64_t{1} << d.shift == d.normal ? 0 : 1UL << d.shift; }

// 1/m modulo 2^64, for odd m. m itself is right to 3 bits, and each of Newton's steps doubles that.
SUNZI_INLINE constexpr uint64_t word_inverse(uint64_t m) {
  uint64_t inverse = m;
  for (int step = 0; step < 5; ++step)
    inverse *= 2 - m * inverse;
  return inverse;
}

// a^-1 mod m for a in [0, m), or m itself if there is none.
uint64_t inverse_mod(uint64_t a, uint64_t m);

} // namespace sunzi

// Exact arithmetic on integers in doubles, for every vector tier. It all rests on two facts about rounding to nearest:
//   - Adding a large constant rounds a number to that constant's last place, and leaves it in the low bits of the sum.
//   - An FMA rounds once. So if h is ab rounded, fms(a, b, h) is exactly what the rounding dropped.
// The functions here state what they need. Each caller proves that for its own ranges.
#pragma once

#include "simd/lanes.hpp"

namespace sunzi::SUNZI_TIER {

SUNZI_INLINE constexpr Word bits_of(double a) { return __builtin_bit_cast(Word, a); }

// For exponents up to 1023, and for those down to -1022 in two's complement.
SUNZI_INLINE constexpr double two_to(size_t exponent) { return __builtin_bit_cast(double, (1023 + exponent) << 52); }

// A double within 2^51 of this has integer steps: adding it rounds, and leaves the integer in the low bits.
constexpr double rounder = 0x1.8p52;

// For |ab| <= 2^51.
SUNZI_INLINE Reals rounded_product(Reals a, Reals b) { return fma(a, b, rounder) - rounder; }
// The nearest integer in two's complement, for |a| <= 2^51.
SUNZI_INLINE Words rounded_words(Reals a) { return as_words(a + rounder) - bits_of(rounder); }
// For a < 2^52.
SUNZI_INLINE Reals exact_reals(Words a) { return as_reals(a | bits_of(0x1p52)) - 0x1p52; }

// For |a| <= 2^51, in two's complement.
SUNZI_INLINE Reals signed_reals(Words a) { return as_reals(a + bits_of(rounder)) - rounder; }

// The representative of r in [0, m) that has the least magnitude, as a double. m < 2^53.
SUNZI_INLINE constexpr double balanced_real(Word r, Word m) {
  return static_cast<double>(static_cast<int64_t>(r > m / 2 ? r - m : r));
}

// Adds ab to upper + low without error, though it has far more bits than a double.
//   - `upper` starts from an anchor far above the sum, so it stays in a range where doubles have a coarse, known step.
//   - The first FMA adds ab rounded to that step. The difference of the two values of `upper` is exact.
//   - The second FMA finds the rest of ab, at most half a step, and that goes to `low`.
// Where all products are multiples of a power of two g, the caller keeps half a step, and `low`, within 2^53 g.
SUNZI_INLINE void add_anchored(Reals &upper, Reals &low, Reals a, Reals b) {
  const Reals before = upper;
  upper = fma(a, b, before);
  low += fma(a, b, before - upper);
}

struct AnchoredSum {
  Reals upper, low;

  SUNZI_INLINE void add(Reals a, Reals b) { add_anchored(upper, low, a, b); }
};

// Cuts ab at the last place of `high_rounder`, and adds each half to a sum of words. A half is added as the bits of a
// double near its rounder, so it brings the bits of that rounder along, and the caller takes those off.
SUNZI_INLINE void add_halves(Words &low, Words &high, Reals a, Reals b, Reals low_rounder, Reals high_rounder) {
  const Reals upper = fma(a, b, high_rounder);
  low += as_words(fma(a, b, (high_rounder + low_rounder) - upper));
  high += as_words(upper);
}

// Remainders of either sign. The quotient is an estimate rounded to an integer, which has to be within 2^51. With an
// estimate that is off by e, the remainder is within (1/2 + e) m.
struct RealModulus {
  Reals m, reciprocal;

  [[nodiscard]] SUNZI_INLINE Reals reduce(Reals a) const { return fnma(rounded_product(a, reciprocal), m, a); }
  // Of high + rest. Exact when the result, and the result less `rest`, are within 2^53.
  [[nodiscard]] SUNZI_INLINE Reals reduce(Reals high, Reals rest) const {
    return fnma(rounded_product(high + rest, reciprocal), m, high) + rest;
  }
  // Of an anchored sum. The upper part is reduced first, so the result is as small as that of a single double.
  [[nodiscard]] SUNZI_INLINE Reals reduce(const AnchoredSum &sum, Reals anchor) const {
    return reduce(reduce(sum.upper - anchor) + sum.low);
  }
  // Of ab. What rounding the product drops is added to the remainder afterwards.
  [[nodiscard]] SUNZI_INLINE Reals times(Reals a, Reals b) const {
    const Reals high = a * b;
    return fms(a, b, high) + reduce(high);
  }
};

// From a remainder in (-m, m) to [0, m).
SUNZI_INLINE Words to_residue(Reals a, Words m) {
  const Words r = rounded_words(a);
  return r + (m & sign_mask(r));
}

// r mod m for any m < 2^64, given the low word of r and `excess`, within 1/8 of r/m - 1/4 and in [-1/2, 1/2].
// If excess < 0 then |r| < m/2, so the top bit of the word is the sign. Otherwise r is in (0, m) already.
SUNZI_INLINE Words correct_remainder(Words r, Reals excess, Words m) {
  return r + (m & sign_mask(r & as_words(excess)));
}

} // namespace sunzi::SUNZI_TIER

// Modular arithmetic on the 52-bit multiplier: AVX-512 IFMA, or the portable tier's imitation of it on one lane. Values
// are unsigned. add_low and add_high take their factors modulo 2^52, and add one half of the product to a sum of 64
// bits.
#pragma once

#ifdef SUNZI_TIER_IS_SCALAR
#include "simd/scalar.hpp"
#else
#include "simd/ifma.hpp"
#endif

namespace sunzi::SUNZI_TIER {

SUNZI_INLINE void add_halves(Words &low, Words &high, Words a, Words b) {
  low = add_low(low, a, b);
  high = add_high(high, a, b);
}

// A sum of products, as 2^52 high() + (low() mod 2^52). It starts from 2^52 high + low, with low < 2^52.
class SplitSum {
public:
  // Their low halves and the start stay below 2^64.
  static constexpr size_t most_terms = (size_t{1} << (64 - 52)) - 1;

#ifdef SUNZI_TIER_IS_SCALAR
  // One lane has the whole product from one instruction.
  SUNZI_INLINE SplitSum(Words high = 0, Words low = 0) : sum_((uint128{high} << 52) + low) {}
  SUNZI_INLINE void add(Words a, Words b) { sum_ += full_product(a, b); }
  [[nodiscard]] SUNZI_INLINE Words high() const { return low_word(sum_ >> 52); }
  [[nodiscard]] SUNZI_INLINE Words low() const { return low_word(sum_); }

private:
  uint128 sum_;
#else
  SUNZI_INLINE SplitSum(Words high = zeros(), Words low = zeros()) : high_(high), low_(low) {}
  SUNZI_INLINE void add(Words a, Words b) { add_halves(low_, high_, a, b); }
  [[nodiscard]] SUNZI_INLINE Words high() const { return high_ + (low_ >> 52); }
  [[nodiscard]] SUNZI_INLINE Words low() const { return low_; }

private:
  Words high_, low_;
#endif
};

// From [0, 2 bound) to [0, bound).
SUNZI_INLINE Words halve_range(Words a, Words bound) { return least(a, a - bound); }

// The high half, below m, of the multiple of an odd m that has this low half. `inverse` is 1/m modulo 2^52. Taking it
// off the high half of a number with that low half divides the number by 2^52 modulo m, as Montgomery does.
SUNZI_INLINE Words montgomery_step(Words low, Words m, Words inverse) {
  return add_high(zeros(), add_low(zeros(), low, inverse), m);
}

} // namespace sunzi::SUNZI_TIER

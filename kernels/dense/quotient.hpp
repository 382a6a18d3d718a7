// The end of a vector reconstruction. A sum of multiples of the cofactors is the result plus q times the product P of
// the moduli. An estimate of the sum over P, to within 2^-29, gives a q that leaves the result in reach of its range.
#pragma once

#include "kernels/lane_integers.hpp"

namespace sunzi::SUNZI_TIER {

constexpr double quotient_margin = 0x1p-26;

// The quotient or one more, so that the result lies in (-2^-25 P, P).
SUNZI_INLINE Reals quotient_down(Reals estimate) { return estimate + (quotient_margin - 0.5) + rounder - rounder; }

// For a signed range the nearest integer is right, except in the doubtful lanes, whose values are near P/2.
SUNZI_INLINE Reals quotient_for(sunzi_range range, Reals estimate, unsigned &doubtful) {
  doubtful = 0;
  if (range == SUNZI_UNSIGNED)
    return quotient_down(estimate);
  const Reals q = estimate + rounder - rounder, fraction = estimate - q;
  doubtful = sign_bits(as_words(fnma(fraction, fraction, 0.25 - quotient_margin)));
  return q;
}

// From vectors of limbs that hold such results, modulo a power of two above P, to n integers.
inline void write_results(IntegerSlot *xs, size_t n, Word *limbs, Words negative, unsigned doubtful, sunzi_range range,
                          const mp_limb_t *product, size_t size) {
  if (sign_bits(negative) != 0)
    range == SUNZI_UNSIGNED ? add_where(limbs, product, size, negative) : negate_where(limbs, size, negative);
  Word *top = limbs + (size - 1) * lanes;
  store(top, load(top) & (~Word{0} >> (-bit_length(product[size - 1]) % 64)));
  write_slots(xs, n, limbs, size, range == SUNZI_UNSIGNED ? 0 : sign_bits(negative));
  for (size_t k = 0; doubtful != 0 && k < n; ++k)
    if ((doubtful >> k & 1) != 0)
      move_into_range(xs[k], range, product, size);
}

} // namespace sunzi::SUNZI_TIER

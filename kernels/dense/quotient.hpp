// The end of a vector reconstruction. A sum of multiples of the cofactors is the result plus q times the product P of
// the moduli. An estimate of the sum over P, to within 2^-29, gives a q that leaves the result in reach of its range.
#pragma once

#include "kernels/dense/arithmetic.hpp"

namespace sunzi::SUNZI_TIER {

constexpr double quotient_margin = 0x1p-26;

// Adds t_w / w to the estimate. It has at most 1,024 terms below 4, so its error is below 2^-29.
template <class Column> SUNZI_INLINE void add_share(Reals &estimate, Reals factor, Column word) {
  estimate = fma(factor, as_reals(word[inverse_row]), estimate);
}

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

// The same for a caller who will not see the result, and so cannot correct it: right in every lane that is not
// doubtful. No share is negative here. So an estimate of 0 has the quotient 0, and is spared the doubt.
SUNZI_INLINE Reals sure_quotient(sunzi_range range, Reals estimate, unsigned &doubtful) {
  if (range == SUNZI_UNSIGNED)
    estimate -= as_reals(where_not_zero(as_words(estimate)) & bits_of(0.5));
  return quotient_for(SUNZI_SIGNED, estimate, doubtful);
}

} // namespace sunzi::SUNZI_TIER

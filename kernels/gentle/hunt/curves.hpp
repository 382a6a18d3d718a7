// Splits numbers of up to four limbs by Lenstra's elliptic curve method.
#pragma once

#include "support/word.hpp"

namespace sunzi::gentle {

constexpr size_t most_curve_limbs = 4;

// Sets `factor` to the divisor of n that one curve finds, which is 1 for most curves, and may be n. n is odd. Each
// `curve` is another one, and each `effort` a longer run: the n-th attempt on a number should have an effort of n.
void try_curve(mpz_ptr factor, mpz_srcptr n, Word curve, Word effort);

} // namespace sunzi::gentle

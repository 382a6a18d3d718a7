// The quadratic product on vectors of 52-bit digits. It wins between GMP's base case and the transforms.
#pragma once

#include "simd/tier.hpp"
#include "support/limbs.hpp"

namespace sunzi {

// Bounds the stack, and keeps the sum of a column below 2^62.
constexpr size_t most_schoolbook_limbs = 384;

// r = a * b, for lengths from 1 to that. Callers hold a DigitRounding.
using Schoolbook = void(mp_limb_t *r, Limbs a, Limbs b);

} // namespace sunzi

SUNZI_IN_EACH_TIER(Schoolbook schoolbook)

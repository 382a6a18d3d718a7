// Full products of unsigned 52-bit digits, on every vector tier. Each half of a product goes to a sum of its own, along
// with a bias that the caller takes off. Callers of a tier hold a DigitRounding.
#pragma once

#include "simd/words.hpp"

namespace sunzi::SUNZI_TIER {

constexpr int digit_bits = 52;

#if defined(SUNZI_TIER_HAS_IFMA)

constexpr Word low_bias = 0, high_bias = 0;

SUNZI_INLINE Words as_digits(Words a) { return a; }

SUNZI_INLINE void add_product(Words &low, Words &high, Words a, Words b) { add_halves(low, high, a, b); }

#else

// Rounding down, ab + 2^104 has the high half of ab in its mantissa, and what is left is in [0, 2^52). The sums are
// taken on the bits, so the biases are the exponents. After Emmart, Zheng and Weems, "Faster modular exponentiation
// using double precision floating point arithmetic on the GPU".
constexpr Word low_bias = bits_of(0x1p52), high_bias = bits_of(0x1p104);

SUNZI_INLINE Words as_digits(Words a) { return as_words(exact_reals(a)); }

SUNZI_INLINE void add_product(Words &low, Words &high, Words a, Words b) {
  add_halves(low, high, as_reals(a), as_reals(b), 0x1p52, 0x1p104);
}

#endif

} // namespace sunzi::SUNZI_TIER

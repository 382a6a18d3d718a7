// Lanes of words and of doubles, for files that are compiled once per tier into the namespace SUNZI_TIER.
//
// The linker keeps one copy of each inline function, perhaps another tier's. So such files call only what lives in
// their own namespace (the build renames xsimd's too), is SUNZI_INLINE, or is defined out of line.
//
// Beside xsimd's operators, each instruction set supplies:
//   as_reals, as_words           the same bits under the other type
//   fma, fms, fnma               ab + c, ab - c, c - ab, rounded once (xsimd's are not always fused)
//   load_first, store_first      touch the first min(n, lanes) words only; the other lanes load as 0
//   sign_bits, sign_mask         the top bit of each lane, gathered into a word or spread over the lane
//   shift_left, shift_right      by a count per lane; 64 gives 0
//   signed_shift_right           the same in two's complement, by less than 64
//   pick(a, lane)                a[lane[i] mod lanes] in lane i
//   slide(before, a)             a moved up one lane, with the last lane of `before` coming in
//   load_pairs, store_pairs      two words for each lane, at its own byte offset; the stores go in the lanes' order
//   lane_numbers, reversed, any_bit, transpose
#pragma once

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__)
#error "the kernels are exact only under IEEE arithmetic; build without -ffast-math"
#endif

#if defined(__aarch64__)
#include "simd/neon.hpp"
#elif defined(__AVX512DQ__)
#include "simd/avx512.hpp"
#else
#include "simd/avx2.hpp"
#endif

namespace sunzi::SUNZI_TIER {

SUNZI_INLINE Words load(const Word *p) { return Words::load_unaligned(as_uint64(p)); }
SUNZI_INLINE void store(Word *p, Words a) { a.store_unaligned(as_uint64(p)); }
SUNZI_INLINE Words zeros() { return Word{0}; }

#ifdef __x86_64__
// Left alone, GCC folds a load into each of its uses, and so does it several times.
SUNZI_INLINE Words in_register(Words a) {
  Words::register_type native = a;
  asm("" : "+v"(native));
  return native;
}
#else
SUNZI_INLINE Words in_register(Words a) { return a; }
#endif

// As load_first and store_first, which some CPUs run slowly even when all lanes take part.
SUNZI_INLINE Words load_upto(const Word *p, size_t n) { return n >= lanes ? load(p) : load_first(p, n); }
SUNZI_INLINE void store_upto(Word *p, Words a, size_t n) { n >= lanes ? store(p, a) : store_first(p, a, n); }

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

// Adds ab, a product of integers, to upper + low without error. `upper` starts from an anchor far above the sum, so it
// moves in coarse steps, and the difference of two of its values is exact. The second FMA finds what the first rounded
// away, which is at most half a step. Where all products are multiples of a power of two g, the caller keeps half a
// step, and `low`, within 2^53 g.
SUNZI_INLINE void add_anchored(Reals &upper, Reals &low, Reals a, Reals b) {
  const Reals before = upper;
  upper = fma(a, b, before);
  low += fma(a, b, before - upper);
}

SUNZI_INLINE Word first_lane(Words a) {
  Word parts[lanes];
  store(parts, a);
  return parts[0];
}

SUNZI_INLINE double sum_of_lanes(Reals a) {
  double parts[lanes];
  a.store_unaligned(parts);
  SUNZI_UNROLL for (size_t i = lanes - 1; i != 0; --i) parts[(i - 1) / 2] += parts[i];
  return parts[0];
}

// r mod m for any m < 2^64, given the low word of r and `excess`, within 1/8 of r/m - 1/4 and in [-1/2, 1/2].
// If excess < 0 then |r| < m/2, so the top bit of the word is the sign. Otherwise r is in (0, m) already.
SUNZI_INLINE Words correct_remainder(Words r, Reals excess, Words m) {
  return r + (m & sign_mask(r & as_words(excess)));
}

} // namespace sunzi::SUNZI_TIER

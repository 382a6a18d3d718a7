// Lanes of words and of doubles, for files that are compiled once per tier into the namespace SUNZI_TIER.
//
// The linker keeps one copy of each inline function, perhaps another tier's. So such files call only what lives in
// their own namespace (the build renames xsimd's too), is SUNZI_INLINE, or is defined out of line.
//
// Each instruction set supplies:
//   Words, Reals                 vectors of words and of doubles, with xsimd's operators
//   lanes, registers             the length of a vector, and how many fit the registers; tiles are sized by that
//   as_reals, as_words           the same bits under the other type
//   fma, fms, fnma               ab + c, ab - c, c - ab, rounded once (xsimd's are not always fused)
//   load_first, store_first      touch the first min(n, lanes) words only; the other lanes load as 0
//   load, store on uint32_t      the low half of each lane; the upper half loads as 0
//   from_lanes(get)              get(i) in lane i
//   nearest_integers             of doubles of any size
//   where_unequal                all ones where two doubles differ, or either is a NaN
//   half_products                the full products of the lanes' low halves, which are signed
//   sign_bits, sign_mask         the top bit of each lane, gathered into a word or spread over the lane
//   shift_left, shift_right      by a count per lane; 64 gives 0
//   signed_shift_right           the same in two's complement, by less than 64
//   pick(a, lane)                a[lane[i] mod lanes] in lane i
//   slide(before, a)             a moved up one lane, with the last lane of `before` coming in
//   load_pairs, store_pairs      two words for each lane, at its own byte offset; the stores go in the lanes' order
//   lane_numbers, reversed       i in lane i; the lanes in the opposite order
//   deal_fours, undeal_fours     four vectors in place, so that lane i of vector j has word 4i + j; and back
//   load_windows<start, step>    in lane i, the 32 bits from byte floor((start + i step) / 8), under any upper half.
//                                step <= 24, and the loads reach 16 bytes past the last window's first
//   any_bit, transpose           whether any bit is set; a square of `lanes` vectors, in place
// It may also define SUNZI_TIER_HAS_QUARTERS, and supply:
//   add_quarter_products         to each 32 bits of a sum, the two products of the factors' signed 16 bits there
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

// Ends a stage of several chains that are to stay interleaved. GCC would put each chain together again, and the CPU
// looks too short a way ahead to overlap long ones.
SUNZI_INLINE Reals staged(Reals a) { return as_reals(in_register(as_words(a))); }

// As load_first and store_first, which some CPUs run slowly even when all lanes take part.
SUNZI_INLINE Words load_upto(const Word *p, size_t n) { return n >= lanes ? load(p) : load_first(p, n); }
SUNZI_INLINE void store_upto(Word *p, Words a, size_t n) { n >= lanes ? store(p, a) : store_first(p, a, n); }

// A word or a uint32_t for each lane, at the address base + offsets[lane].
// NOLINTBEGIN(performance-no-int-to-ptr)
template <class T> SUNZI_INLINE Words gather(std::uintptr_t base, const std::uintptr_t *offsets) {
  return from_lanes([=](size_t lane) __attribute__((always_inline)) -> uint64_t {
    T value;
    __builtin_memcpy(&value, reinterpret_cast<const void *>(base + offsets[lane]), sizeof value);
    return value;
  });
}
template <class T> SUNZI_INLINE void scatter(std::uintptr_t base, const std::uintptr_t *offsets, Words a) {
  Word parts[lanes];
  store(parts, a);
  SUNZI_UNROLL for (size_t lane = 0; lane < lanes; ++lane) {
    const auto value = static_cast<T>(parts[lane]);
    __builtin_memcpy(reinterpret_cast<void *>(base + offsets[lane]), &value, sizeof value);
  }
}
// NOLINTEND(performance-no-int-to-ptr)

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

} // namespace sunzi::SUNZI_TIER

// What xsimd lacks, on four lanes. simd/lanes.hpp states the contracts.
#pragma once

#include "support/word.hpp"

#include <immintrin.h>
#include <xsimd/xsimd.hpp>

namespace sunzi::SUNZI_TIER {

using Words = xsimd::batch<uint64_t, xsimd::avx2>;
using Reals = xsimd::batch<double, xsimd::avx2>;
constexpr size_t lanes = 4, registers = 16;

SUNZI_INLINE Reals as_reals(Words a) { return _mm256_castsi256_pd(a); }
SUNZI_INLINE Words as_words(Reals a) { return _mm256_castpd_si256(a); }

SUNZI_INLINE Reals fma(Reals a, Reals b, Reals c) { return _mm256_fmadd_pd(a, b, c); }
SUNZI_INLINE Reals fms(Reals a, Reals b, Reals c) { return _mm256_fmsub_pd(a, b, c); }
SUNZI_INLINE Reals fnma(Reals a, Reals b, Reals c) { return _mm256_fnmadd_pd(a, b, c); }

SUNZI_INLINE Words lane_numbers() { return _mm256_setr_epi64x(0, 1, 2, 3); }
SUNZI_INLINE Words first_lanes(size_t n) { return _mm256_cmpgt_epi64(Words(n), lane_numbers()); }
SUNZI_INLINE Words load_first(const Word *p, size_t n) {
  return _mm256_maskload_epi64(reinterpret_cast<const long long *>(p), first_lanes(n));
}
SUNZI_INLINE void store_first(Word *p, Words a, size_t n) {
  _mm256_maskstore_epi64(reinterpret_cast<long long *>(p), first_lanes(n), a);
}

SUNZI_INLINE Words load(const uint32_t *p) {
  return _mm256_cvtepu32_epi64(_mm_loadu_si128(reinterpret_cast<const __m128i_u *>(p)));
}
SUNZI_INLINE void store(uint32_t *p, Words a) {
  _mm_storeu_si128(reinterpret_cast<__m128i_u *>(p),
                   _mm256_castsi256_si128(_mm256_permutevar8x32_epi32(a, _mm256_setr_epi32(0, 2, 4, 6, 0, 2, 4, 6))));
}
template <class Get> SUNZI_INLINE Words from_lanes(Get get) {
  return _mm256_setr_epi64x(get(0), get(1), get(2), get(3));
}

SUNZI_INLINE Reals nearest_integers(Reals a) {
  return _mm256_round_pd(a, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC);
}
SUNZI_INLINE Words where_unequal(Reals a, Reals b) { return as_words(_mm256_cmp_pd(a, b, _CMP_NEQ_UQ)); }
SUNZI_INLINE Words half_products(Words a, Words b) { return _mm256_mul_epi32(a, b); }

#define SUNZI_TIER_HAS_QUARTERS
SUNZI_INLINE Words add_quarter_products(Words sums, Words a, Words b) {
  __m256i total = sums; // with the intrinsic, GCC copies each sum in every round of a loop
  asm("vpaddd %1, %0, %0" : "+v"(total) : "v"(_mm256_madd_epi16(a, b)));
  return total;
}

SUNZI_INLINE unsigned sign_bits(Words a) { return static_cast<unsigned>(_mm256_movemask_pd(as_reals(a))); }
SUNZI_INLINE Words sign_mask(Words a) { return _mm256_cmpgt_epi64(_mm256_setzero_si256(), a); }

SUNZI_INLINE Words shift_left(Words a, Words bits) { return _mm256_sllv_epi64(a, bits); }
SUNZI_INLINE Words shift_right(Words a, Words bits) { return _mm256_srlv_epi64(a, bits); }
SUNZI_INLINE Words signed_shift_right(Words a, Words bits) {
  const Words sign = Word{1} << 63;
  return shift_right(a ^ sign, bits) - shift_right(sign, bits);
}

SUNZI_INLINE Words pick(Words a, Words lane) {
  return _mm256_permutevar8x32_epi32(a, (lane << 1) + (lane << 33) + Words(Word{1} << 32));
}
SUNZI_INLINE Words slide(Words before, Words a) {
  return _mm256_alignr_epi8(a, _mm256_permute2x128_si256(before, a, 0x21), 8);
}

SUNZI_INLINE Words reversed(Words a) { return _mm256_permute4x64_epi64(a, 0x1b); }
SUNZI_INLINE bool any_bit(Words a) { return _mm256_testz_si256(a, a) == 0; }

SUNZI_INLINE void load_pairs(Words &low, Words &high, const unsigned char *p, const size_t (&offsets)[lanes]) {
  const auto at = [&](size_t lane) { return reinterpret_cast<const __m128i_u *>(p + offsets[lane]); };
  const __m256i even = _mm256_loadu2_m128i(at(2), at(0)), odd = _mm256_loadu2_m128i(at(3), at(1));
  low = _mm256_unpacklo_epi64(even, odd);
  high = _mm256_unpackhi_epi64(even, odd);
}
SUNZI_INLINE void store_pairs(unsigned char *p, const size_t (&offsets)[lanes], Words low, Words high) {
  const auto at = [&](size_t lane) { return reinterpret_cast<__m128i_u *>(p + offsets[lane]); };
  const __m256i even = _mm256_unpacklo_epi64(low, high), odd = _mm256_unpackhi_epi64(low, high);
  _mm_storeu_si128(at(0), _mm256_castsi256_si128(even));
  _mm_storeu_si128(at(1), _mm256_castsi256_si128(odd));
  _mm_storeu_si128(at(2), _mm256_extracti128_si256(even, 1));
  _mm_storeu_si128(at(3), _mm256_extracti128_si256(odd, 1));
}

SUNZI_INLINE void transpose(Words (&rows)[lanes]) {
  const __m256i even_low = _mm256_unpacklo_epi64(rows[0], rows[1]), even_high = _mm256_unpacklo_epi64(rows[2], rows[3]);
  const __m256i odd_low = _mm256_unpackhi_epi64(rows[0], rows[1]), odd_high = _mm256_unpackhi_epi64(rows[2], rows[3]);
  rows[0] = _mm256_permute2x128_si256(even_low, even_high, 0x20);
  rows[1] = _mm256_permute2x128_si256(odd_low, odd_high, 0x20);
  rows[2] = _mm256_permute2x128_si256(even_low, even_high, 0x31);
  rows[3] = _mm256_permute2x128_si256(odd_low, odd_high, 0x31);
}

SUNZI_INLINE void deal_fours(Words (&rows)[4]) { transpose(rows); }
SUNZI_INLINE void undeal_fours(Words (&rows)[4]) { transpose(rows); }

template <size_t start, size_t step> SUNZI_INLINE Words load_windows(const unsigned char *p) {
  const auto bytes = [](size_t lane) {
    return static_cast<long long>((start % 8 + lane * step) / 8) * 0x01010101 + 0x03020100;
  };
  return _mm256_shuffle_epi8(
      _mm256_broadcastsi128_si256(_mm_loadu_si128(reinterpret_cast<const __m128i_u *>(p + start / 8))),
      _mm256_setr_epi64x(bytes(0), bytes(1), bytes(2), bytes(3)));
}

} // namespace sunzi::SUNZI_TIER

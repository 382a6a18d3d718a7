// What xsimd lacks, on eight lanes. simd/lanes.hpp states the contracts.
#pragma once

#include "support/word.hpp"

// GCC 12 takes the deliberately undefined operands in its own intrinsics for mistakes.
#pragma GCC diagnostic push
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <immintrin.h>
#pragma GCC diagnostic pop
#include <xsimd/xsimd.hpp>

namespace sunzi::SUNZI_TIER {

using Words = xsimd::batch<uint64_t, xsimd::avx512f>;
using Reals = xsimd::batch<double, xsimd::avx512f>;
constexpr size_t lanes = 8, registers = 32;

SUNZI_INLINE Reals as_reals(Words a) { return _mm512_castsi512_pd(a); }
SUNZI_INLINE Words as_words(Reals a) { return _mm512_castpd_si512(a); }

SUNZI_INLINE Reals fma(Reals a, Reals b, Reals c) { return _mm512_fmadd_pd(a, b, c); }
SUNZI_INLINE Reals fms(Reals a, Reals b, Reals c) { return _mm512_fmsub_pd(a, b, c); }
SUNZI_INLINE Reals fnma(Reals a, Reals b, Reals c) { return _mm512_fnmadd_pd(a, b, c); }

SUNZI_INLINE Words lane_numbers() { return _mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7); }
SUNZI_INLINE __mmask8 first_lanes(size_t n) { return static_cast<__mmask8>(low_mask(lesser(n, lanes))); }
SUNZI_INLINE Words load_first(const Word *p, size_t n) { return _mm512_maskz_loadu_epi64(first_lanes(n), p); }
SUNZI_INLINE void store_first(Word *p, Words a, size_t n) { _mm512_mask_storeu_epi64(p, first_lanes(n), a); }

SUNZI_INLINE Words load(const uint32_t *p) {
  return _mm512_cvtepu32_epi64(_mm256_loadu_si256(reinterpret_cast<const __m256i_u *>(p)));
}
SUNZI_INLINE void store(uint32_t *p, Words a) {
  _mm256_storeu_si256(reinterpret_cast<__m256i_u *>(p), _mm512_cvtepi64_epi32(a));
}
template <class Get> SUNZI_INLINE Words from_lanes(Get get) {
  return _mm512_set_epi64(get(7), get(6), get(5), get(4), get(3), get(2), get(1), get(0));
}

SUNZI_INLINE Reals nearest_integers(Reals a) {
  return _mm512_roundscale_pd(a, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC);
}
SUNZI_INLINE Words where_unequal(Reals a, Reals b) { return _mm512_movm_epi64(_mm512_cmp_pd_mask(a, b, _CMP_NEQ_UQ)); }
SUNZI_INLINE Words half_products(Words a, Words b) { return _mm512_mul_epi32(a, b); }

#define SUNZI_TIER_HAS_QUARTERS
SUNZI_INLINE Words add_quarter_products(Words sums, Words a, Words b) {
  __m512i total = sums; // with the intrinsic, GCC copies each sum in every round of a loop
  asm("vpaddd %1, %0, %0" : "+v"(total) : "v"(_mm512_madd_epi16(a, b)));
  return total;
}

SUNZI_INLINE unsigned sign_bits(Words a) { return _mm512_movepi64_mask(a); }
SUNZI_INLINE Words sign_mask(Words a) { return _mm512_srai_epi64(a, 63); }

SUNZI_INLINE Words shift_left(Words a, Words bits) { return _mm512_sllv_epi64(a, bits); }
SUNZI_INLINE Words shift_right(Words a, Words bits) { return _mm512_srlv_epi64(a, bits); }
SUNZI_INLINE Words signed_shift_right(Words a, Words bits) { return _mm512_srav_epi64(a, bits); }

SUNZI_INLINE Words pick(Words a, Words lane) { return _mm512_permutexvar_epi64(lane, a); }
SUNZI_INLINE Words slide(Words before, Words a) { return _mm512_alignr_epi64(a, before, lanes - 1); }

SUNZI_INLINE Words reversed(Words a) { return pick(a, _mm512_setr_epi64(7, 6, 5, 4, 3, 2, 1, 0)); }
SUNZI_INLINE bool any_bit(Words a) { return _mm512_test_epi64_mask(a, a) != 0; }

SUNZI_INLINE void load_pairs(Words &low, Words &high, const unsigned char *p, const size_t (&offsets)[lanes]) {
  const auto at = [&](size_t lane) { return _mm_loadu_si128(reinterpret_cast<const __m128i_u *>(p + offsets[lane])); };
  __m512i pairs[2];
  SUNZI_UNROLL for (size_t i = 0; i < 2; ++i) {
    pairs[i] = _mm512_inserti64x2(_mm512_castsi128_si512(at(i)), at(i + 2), 1);
    pairs[i] = _mm512_inserti64x2(_mm512_inserti64x2(pairs[i], at(i + 4), 2), at(i + 6), 3);
  }
  low = _mm512_unpacklo_epi64(pairs[0], pairs[1]);
  high = _mm512_unpackhi_epi64(pairs[0], pairs[1]);
}
SUNZI_INLINE void store_pairs(unsigned char *p, const size_t (&offsets)[lanes], Words low, Words high) {
  const auto at = [&](size_t lane) { return reinterpret_cast<__m128i_u *>(p + offsets[lane]); };
  const __m512i even = _mm512_unpacklo_epi64(low, high), odd = _mm512_unpackhi_epi64(low, high);
  _mm_storeu_si128(at(0), _mm512_castsi512_si128(even));
  _mm_storeu_si128(at(1), _mm512_castsi512_si128(odd));
  _mm_storeu_si128(at(2), _mm512_extracti32x4_epi32(even, 1));
  _mm_storeu_si128(at(3), _mm512_extracti32x4_epi32(odd, 1));
  _mm_storeu_si128(at(4), _mm512_extracti32x4_epi32(even, 2));
  _mm_storeu_si128(at(5), _mm512_extracti32x4_epi32(odd, 2));
  _mm_storeu_si128(at(6), _mm512_extracti32x4_epi32(even, 3));
  _mm_storeu_si128(at(7), _mm512_extracti32x4_epi32(odd, 3));
}

SUNZI_INLINE void transpose(Words (&rows)[lanes]) {
  __m512i pairs[lanes], quads[lanes];
  SUNZI_UNROLL for (size_t i = 0; i < lanes; i += 2) {
    pairs[i] = _mm512_unpacklo_epi64(rows[i], rows[i + 1]);
    pairs[i + 1] = _mm512_unpackhi_epi64(rows[i], rows[i + 1]);
  }
  SUNZI_UNROLL for (size_t i = 0; i < 4; ++i) {
    const size_t from = i + (i & 2);
    quads[from] = _mm512_shuffle_i64x2(pairs[from], pairs[from + 2], 0x88);
    quads[from + 2] = _mm512_shuffle_i64x2(pairs[from], pairs[from + 2], 0xdd);
  }
  SUNZI_UNROLL for (size_t i = 0; i < 4; ++i) {
    rows[i] = _mm512_shuffle_i64x2(quads[i], quads[i + 4], 0x88);
    rows[i + 4] = _mm512_shuffle_i64x2(quads[i], quads[i + 4], 0xdd);
  }
}

// Sorting the even words of the four vectors from the odd ones, twice over, deals them. Interleaving undoes that.
SUNZI_INLINE void deal_fours(Words (&rows)[4]) {
  const Words evens = lane_numbers() << 1, odds = evens + 1;
  SUNZI_UNROLL for (size_t round = 0; round < 2; ++round) {
    const Words a = rows[0], b = rows[1], c = rows[2], d = rows[3];
    rows[0] = _mm512_permutex2var_epi64(a, evens, b);
    rows[1] = _mm512_permutex2var_epi64(c, evens, d);
    rows[2] = _mm512_permutex2var_epi64(a, odds, b);
    rows[3] = _mm512_permutex2var_epi64(c, odds, d);
  }
}
SUNZI_INLINE void undeal_fours(Words (&rows)[4]) {
  const Words lower = _mm512_setr_epi64(0, 8, 1, 9, 2, 10, 3, 11), upper = lower + 4;
  SUNZI_UNROLL for (size_t round = 0; round < 2; ++round) {
    const Words a = rows[0], b = rows[1], c = rows[2], d = rows[3];
    rows[0] = _mm512_permutex2var_epi64(a, lower, c);
    rows[1] = _mm512_permutex2var_epi64(a, upper, c);
    rows[2] = _mm512_permutex2var_epi64(b, lower, d);
    rows[3] = _mm512_permutex2var_epi64(b, upper, d);
  }
}

template <size_t start, size_t step> SUNZI_INLINE Words load_windows(const unsigned char *p) {
  const auto half = [p](size_t lane) {
    return _mm256_broadcastsi128_si256(
        _mm_loadu_si128(reinterpret_cast<const __m128i_u *>(p + (start + lane * step) / 8)));
  };
  const auto bytes = [](size_t lane) {
    return static_cast<long long>(((start + lane / 4 * 4 * step) % 8 + lane % 4 * step) / 8) * 0x01010101 + 0x03020100;
  };
  return _mm512_shuffle_epi8(
      _mm512_inserti64x4(_mm512_castsi256_si512(half(0)), half(4), 1),
      _mm512_setr_epi64(bytes(0), bytes(1), bytes(2), bytes(3), bytes(4), bytes(5), bytes(6), bytes(7)));
}

} // namespace sunzi::SUNZI_TIER

// Four lanes in a pair of NEON registers, which gives the kernels the shapes that they have on AVX2.
// simd/lanes.hpp states the contracts.
#pragma once

#include "support/word.hpp"

#include <arm_neon.h>

namespace sunzi::SUNZI_TIER {

constexpr size_t lanes = 4, registers = 16;

// The part of xsimd's batch that the kernels use; it has none of two registers.
template <class Lane, class Half> struct Pair {
  Half low, high;

  Pair() = default;
  SUNZI_INLINE Pair(Half first, Half second) : low(first), high(second) {}
  SUNZI_INLINE Pair(Lane a) : low{a, a}, high{a, a} {}

  SUNZI_INLINE static Pair load_unaligned(const void *p) {
    Pair a;
    __builtin_memcpy(&a.low, p, sizeof(Half));
    __builtin_memcpy(&a.high, static_cast<const char *>(p) + sizeof(Half), sizeof(Half));
    return a;
  }
  SUNZI_INLINE void store_unaligned(void *p) const {
    __builtin_memcpy(p, &low, sizeof(Half));
    __builtin_memcpy(static_cast<char *>(p) + sizeof(Half), &high, sizeof(Half));
  }

  SUNZI_INLINE friend Pair operator+(Pair a, Pair b) { return {a.low + b.low, a.high + b.high}; }
  SUNZI_INLINE friend Pair operator-(Pair a, Pair b) { return {a.low - b.low, a.high - b.high}; }
  SUNZI_INLINE friend Pair operator*(Pair a, Pair b) { return {a.low * b.low, a.high * b.high}; }
  SUNZI_INLINE friend Pair operator/(Pair a, Pair b) { return {a.low / b.low, a.high / b.high}; }
  SUNZI_INLINE friend Pair operator&(Pair a, Pair b) { return {a.low & b.low, a.high & b.high}; }
  SUNZI_INLINE friend Pair operator|(Pair a, Pair b) { return {a.low | b.low, a.high | b.high}; }
  SUNZI_INLINE friend Pair operator^(Pair a, Pair b) { return {a.low ^ b.low, a.high ^ b.high}; }
  SUNZI_INLINE Pair operator<<(int bits) const { return {low << bits, high << bits}; }
  SUNZI_INLINE Pair operator>>(int bits) const { return {low >> bits, high >> bits}; }
  SUNZI_INLINE Pair operator-() const { return {-low, -high}; }
  SUNZI_INLINE Pair operator~() const { return {~low, ~high}; }
  SUNZI_INLINE Pair &operator+=(Pair b) { return *this = *this + b; }
  SUNZI_INLINE Pair &operator-=(Pair b) { return *this = *this - b; }
  SUNZI_INLINE Pair &operator|=(Pair b) { return *this = *this | b; }
  SUNZI_INLINE Pair &operator&=(Pair b) { return *this = *this & b; }
};

using Words = Pair<uint64_t, uint64x2_t>;
using Reals = Pair<double, float64x2_t>;

SUNZI_INLINE Reals as_reals(Words a) { return {vreinterpretq_f64_u64(a.low), vreinterpretq_f64_u64(a.high)}; }
SUNZI_INLINE Words as_words(Reals a) { return {vreinterpretq_u64_f64(a.low), vreinterpretq_u64_f64(a.high)}; }

SUNZI_INLINE Reals fma(Reals a, Reals b, Reals c) {
  return {vfmaq_f64(c.low, a.low, b.low), vfmaq_f64(c.high, a.high, b.high)};
}
SUNZI_INLINE Reals fms(Reals a, Reals b, Reals c) { return fma(a, b, -c); }
SUNZI_INLINE Reals fnma(Reals a, Reals b, Reals c) {
  return {vfmsq_f64(c.low, a.low, b.low), vfmsq_f64(c.high, a.high, b.high)};
}

SUNZI_INLINE Words lane_numbers() { return {uint64x2_t{0, 1}, uint64x2_t{2, 3}}; }
SUNZI_INLINE Words load_first(const Word *p, size_t n) {
  Word parts[lanes] = {};
  SUNZI_UNROLL for (size_t i = 0; i < lanes; ++i) if (i < n) __builtin_memcpy(parts + i, p + i, 8);
  return Words::load_unaligned(parts);
}
SUNZI_INLINE void store_first(Word *p, Words a, size_t n) {
  const Word parts[lanes] = {a.low[0], a.low[1], a.high[0], a.high[1]};
  SUNZI_UNROLL for (size_t i = 0; i < lanes; ++i) if (i < n) __builtin_memcpy(p + i, parts + i, 8);
}

SUNZI_INLINE Words load(const uint32_t *p) { return {vmovl_u32(vld1_u32(p)), vmovl_u32(vld1_u32(p + 2))}; }
SUNZI_INLINE void store(uint32_t *p, Words a) { vst1q_u32(p, vcombine_u32(vmovn_u64(a.low), vmovn_u64(a.high))); }
template <class Get> SUNZI_INLINE Words from_lanes(Get get) {
  return {uint64x2_t{get(0), get(1)}, uint64x2_t{get(2), get(3)}};
}

SUNZI_INLINE Reals nearest_integers(Reals a) { return {vrndnq_f64(a.low), vrndnq_f64(a.high)}; }
SUNZI_INLINE Words where_unequal(Reals a, Reals b) {
  return ~Words{vceqq_f64(a.low, b.low), vceqq_f64(a.high, b.high)};
}
SUNZI_INLINE Words half_products(Words a, Words b) {
  const auto half = [](uint64x2_t x, uint64x2_t y) {
    return vreinterpretq_u64_s64(vmull_s32(vreinterpret_s32_u32(vmovn_u64(x)), vreinterpret_s32_u32(vmovn_u64(y))));
  };
  return {half(a.low, b.low), half(a.high, b.high)};
}

// NEON shifts right by a negative count.
SUNZI_INLINE Words shift_left(Words a, Words bits) {
  return {vshlq_u64(a.low, vreinterpretq_s64_u64(bits.low)), vshlq_u64(a.high, vreinterpretq_s64_u64(bits.high))};
}
SUNZI_INLINE Words shift_right(Words a, Words bits) { return shift_left(a, -bits); }
SUNZI_INLINE Words signed_shift_right(Words a, Words bits) {
  const auto half = [](uint64x2_t x, uint64x2_t by) {
    return vreinterpretq_u64_s64(vshlq_s64(vreinterpretq_s64_u64(x), vreinterpretq_s64_u64(-by)));
  };
  return {half(a.low, bits.low), half(a.high, bits.high)};
}

SUNZI_INLINE unsigned sign_bits(Words a) {
  const Words bits = shift_left(a >> 63, lane_numbers());
  return static_cast<unsigned>(vaddvq_u64(bits.low | bits.high));
}
SUNZI_INLINE Words sign_mask(Words a) {
  return {vcltzq_s64(vreinterpretq_s64_u64(a.low)), vcltzq_s64(vreinterpretq_s64_u64(a.high))};
}

SUNZI_INLINE Words pick(Words a, Words lane) {
  const uint8x16x2_t table{{vreinterpretq_u8_u64(a.low), vreinterpretq_u8_u64(a.high)}};
  const auto half = [&](uint64x2_t chosen) {
    const uint64x2_t low_bytes = {0, 0x0808080808080808};
    const uint8x16_t starts = vqtbl1q_u8(vreinterpretq_u8_u64((chosen & 3) << 3), vreinterpretq_u8_u64(low_bytes));
    return vreinterpretq_u64_u8(vqtbl2q_u8(table, starts + vreinterpretq_u8_u64(vdupq_n_u64(0x0706050403020100))));
  };
  return {half(lane.low), half(lane.high)};
}
SUNZI_INLINE Words slide(Words before, Words a) {
  return {vextq_u64(before.high, a.low, 1), vextq_u64(a.low, a.high, 1)};
}

SUNZI_INLINE Words reversed(Words a) { return {vextq_u64(a.high, a.high, 1), vextq_u64(a.low, a.low, 1)}; }
SUNZI_INLINE bool any_bit(Words a) { return vmaxvq_u32(vreinterpretq_u32_u64(a.low | a.high)) != 0; }

SUNZI_INLINE void load_pairs(Words &low, Words &high, const unsigned char *p, const size_t (&offsets)[lanes]) {
  const auto at = [&](size_t lane) { return vreinterpretq_u64_u8(vld1q_u8(p + offsets[lane])); };
  low = {vzip1q_u64(at(0), at(1)), vzip1q_u64(at(2), at(3))};
  high = {vzip2q_u64(at(0), at(1)), vzip2q_u64(at(2), at(3))};
}
SUNZI_INLINE void store_pairs(unsigned char *p, const size_t (&offsets)[lanes], Words low, Words high) {
  vst1q_u8(p + offsets[0], vreinterpretq_u8_u64(vzip1q_u64(low.low, high.low)));
  vst1q_u8(p + offsets[1], vreinterpretq_u8_u64(vzip2q_u64(low.low, high.low)));
  vst1q_u8(p + offsets[2], vreinterpretq_u8_u64(vzip1q_u64(low.high, high.high)));
  vst1q_u8(p + offsets[3], vreinterpretq_u8_u64(vzip2q_u64(low.high, high.high)));
}

SUNZI_INLINE void transpose(Words (&rows)[lanes]) {
  const Words a = rows[0], b = rows[1], c = rows[2], d = rows[3];
  rows[0] = {vzip1q_u64(a.low, b.low), vzip1q_u64(c.low, d.low)};
  rows[1] = {vzip2q_u64(a.low, b.low), vzip2q_u64(c.low, d.low)};
  rows[2] = {vzip1q_u64(a.high, b.high), vzip1q_u64(c.high, d.high)};
  rows[3] = {vzip2q_u64(a.high, b.high), vzip2q_u64(c.high, d.high)};
}

SUNZI_INLINE void deal_fours(Words (&rows)[4]) { transpose(rows); }
SUNZI_INLINE void undeal_fours(Words (&rows)[4]) { transpose(rows); }

template <size_t start, size_t step> SUNZI_INLINE Words load_windows(const unsigned char *p) {
  const uint8x16_t table = vld1q_u8(p + start / 8);
  const auto bytes = [](size_t lane) -> uint64_t { return (start % 8 + lane * step) / 8 * 0x01010101 + 0x03020100; };
  const auto half = [&](size_t lane) {
    return vreinterpretq_u64_u8(vqtbl1q_u8(table, vreinterpretq_u8_u64(uint64x2_t{bytes(lane), bytes(lane + 1)})));
  };
  return {half(0), half(2)};
}

} // namespace sunzi::SUNZI_TIER

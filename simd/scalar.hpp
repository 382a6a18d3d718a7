// The integer operations of simd/lanes.hpp and simd/ifma.hpp on a single lane, so that a kernel written for those also
// compiles as the portable one.
#pragma once

#include "support/word.hpp"

#include <bit>

namespace sunzi::SUNZI_TIER {

static_assert(std::endian::native == std::endian::little, "limbs are also read as a string of bytes");

using Words = Word;
constexpr size_t lanes = 1;

SUNZI_INLINE Words load(const Word *p) { return *p; }
SUNZI_INLINE void store(Word *p, Words a) { *p = a; }
SUNZI_INLINE Words load_upto(const Word *p, size_t n) { return n != 0 ? *p : 0; }
SUNZI_INLINE void store_upto(Word *p, Words a, size_t n) {
  if (n != 0)
    *p = a;
}
SUNZI_INLINE Words zeros() { return 0; }
SUNZI_INLINE Word first_lane(Words a) { return a; }
SUNZI_INLINE Words in_register(Words a) { return a; }

SUNZI_INLINE unsigned sign_bits(Words a) { return static_cast<unsigned>(a >> 63); }
SUNZI_INLINE Words sign_mask(Words a) { return 0 - (a >> 63); }
// Unlike the vector forms, these need bits < 64.
SUNZI_INLINE Words shift_left(Words a, Words bits) { return a << bits; }
SUNZI_INLINE Words shift_right(Words a, Words bits) { return a >> bits; }
SUNZI_INLINE Words signed_shift_right(Words a, Words bits) {
  return static_cast<Words>(static_cast<int64_t>(a) >> bits);
}

SUNZI_INLINE Words slide(Words before, Words /*a*/) { return before; }
SUNZI_INLINE Words reversed(Words a) { return a; }
SUNZI_INLINE void transpose(Words (& /*rows*/)[lanes]) {}
SUNZI_INLINE bool any_bit(Words a) { return a != 0; }

SUNZI_INLINE void load_pairs(Words &low, Words &high, const unsigned char *p, const size_t (&offsets)[lanes]) {
  __builtin_memcpy(&low, p + offsets[0], 8);
  __builtin_memcpy(&high, p + offsets[0] + 8, 8);
}
SUNZI_INLINE void store_pairs(unsigned char *p, const size_t (&offsets)[lanes], Words low, Words high) {
  __builtin_memcpy(p + offsets[0], &low, 8);
  __builtin_memcpy(p + offsets[0] + 8, &high, 8);
}

SUNZI_INLINE Words add_low(Words sum, Words a, Words b) { return sum + (a * b & low_mask(52)); }
SUNZI_INLINE Words add_high(Words sum, Words a, Words b) {
  return sum + high_word(full_product(a & low_mask(52), b << 12));
}
SUNZI_INLINE Words shoup_product(Words a, Words b, Words b_quotient, Words m) {
  return a * b - high_word(full_product(a, b_quotient << 12)) * m;
}
SUNZI_INLINE Words least(Words a, Words b) { return lesser(a, b); }

} // namespace sunzi::SUNZI_TIER

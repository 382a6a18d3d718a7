// Two lanes in the compiler's own vectors, which every 64-bit CPU has registers for. With these the complex engine
// compiles for the portable tier. simd/lanes.hpp states the contracts, but here an `fma` rounds twice.
#pragma once

#include "support/word.hpp"

#include <bit>

namespace sunzi::SUNZI_TIER {
// Keeps these apart from the single lane of simd/scalar.hpp.
inline namespace pairs {

static_assert(std::endian::native == std::endian::little, "limbs are also read as a string of bytes");

constexpr size_t lanes = 2;

using NativeWords [[gnu::vector_size(16)]] = Word;
using NativeReals [[gnu::vector_size(16)]] = double;

template <class Lane, class Native> struct Pair {
  Native both;

  Pair() = default;
  SUNZI_INLINE Pair(Native a) : both(a) {}
  SUNZI_INLINE Pair(Lane a) : both{a, a} {}
  SUNZI_INLINE Pair(Lane first, Lane second) : both{first, second} {}

  SUNZI_INLINE static Pair load_unaligned(const void *p) {
    Pair a;
    __builtin_memcpy(&a.both, p, sizeof a.both);
    return a;
  }
  SUNZI_INLINE void store_unaligned(Lane *p) const { __builtin_memcpy(p, &both, sizeof both); }

  SUNZI_INLINE friend Pair operator+(Pair a, Pair b) { return a.both + b.both; }
  SUNZI_INLINE friend Pair operator-(Pair a, Pair b) { return a.both - b.both; }
  SUNZI_INLINE friend Pair operator*(Pair a, Pair b) { return a.both * b.both; }
  SUNZI_INLINE friend Pair operator&(Pair a, Pair b) { return a.both & b.both; }
  SUNZI_INLINE friend Pair operator|(Pair a, Pair b) { return a.both | b.both; }
  SUNZI_INLINE friend Pair operator^(Pair a, Pair b) { return a.both ^ b.both; }
  SUNZI_INLINE Pair operator<<(int bits) const { return both << bits; }
  SUNZI_INLINE Pair operator>>(int bits) const { return both >> bits; }
  SUNZI_INLINE Pair operator-() const { return -both; }
};

using Words = Pair<Word, NativeWords>;
using Reals = Pair<double, NativeReals>;

constexpr double rounder = 0x1.8p52;
SUNZI_INLINE constexpr Word bits_of(double a) { return __builtin_bit_cast(Word, a); }
SUNZI_INLINE Reals as_reals(Words a) { return __builtin_bit_cast(NativeReals, a.both); }
SUNZI_INLINE Words as_words(Reals a) { return __builtin_bit_cast(NativeWords, a.both); }

SUNZI_INLINE Reals fma(Reals a, Reals b, Reals c) { return a * b + c; }
SUNZI_INLINE Reals fms(Reals a, Reals b, Reals c) { return a * b - c; }
SUNZI_INLINE Reals fnma(Reals a, Reals b, Reals c) { return c - a * b; }

SUNZI_INLINE Words load(const Word *p) { return Words::load_unaligned(p); }
SUNZI_INLINE void store(Word *p, Words a) { a.store_unaligned(p); }
SUNZI_INLINE Words zeros() { return Word{0}; }
SUNZI_INLINE Words in_register(Words a) { return a; }
SUNZI_INLINE Word first_lane(Words a) { return a.both[0]; }

SUNZI_INLINE Words shift_left(Words a, Words bits) { return a.both << bits.both; }
SUNZI_INLINE Words shift_right(Words a, Words bits) { return a.both >> bits.both; }
SUNZI_INLINE Words slide(Words before, Words a) { return {before.both[1], a.both[0]}; }
SUNZI_INLINE bool any_bit(Words a) { return (a.both[0] | a.both[1]) != 0; }

SUNZI_INLINE void store_pairs(unsigned char *p, const size_t (&offsets)[lanes], Words low, Words high) {
  SUNZI_UNROLL for (size_t i = 0; i < lanes; ++i) {
    const Words pair(low.both[i], high.both[i]);
    __builtin_memcpy(p + offsets[i], &pair.both, sizeof pair.both);
  }
}

SUNZI_INLINE void deal_fours(Words (&rows)[4]) {
  const Words a = rows[0], b = rows[1], c = rows[2], d = rows[3];
  rows[0] = {a.both[0], c.both[0]};
  rows[1] = {a.both[1], c.both[1]};
  rows[2] = {b.both[0], d.both[0]};
  rows[3] = {b.both[1], d.both[1]};
}
SUNZI_INLINE void undeal_fours(Words (&rows)[4]) {
  const Words a = rows[0], b = rows[1], c = rows[2], d = rows[3];
  rows[0] = {a.both[0], b.both[0]};
  rows[1] = {c.both[0], d.both[0]};
  rows[2] = {a.both[1], b.both[1]};
  rows[3] = {c.both[1], d.both[1]};
}

template <size_t start, size_t step> SUNZI_INLINE Words load_windows(const unsigned char *p) {
  Word first = 0, second = 0;
  __builtin_memcpy(&first, p + start / 8, 8);
  __builtin_memcpy(&second, p + (start + step) / 8, 8);
  return {first, second};
}

} // namespace pairs
} // namespace sunzi::SUNZI_TIER

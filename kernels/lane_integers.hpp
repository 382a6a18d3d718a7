// Between the caller's integers and vectors of limbs, with an integer in each lane. For every tier.
#pragma once

#include "simd/words.hpp"
#include "support/buffer.hpp"
#include "support/integer.hpp"

namespace sunzi::SUNZI_TIER {

// A table with `Step` words for each entry: one for all lanes, or one for each.
template <size_t Step> struct Entries {
  const Word *first;

  SUNZI_INLINE Words operator[](size_t i) const { return Step == 1 ? Words(first[i]) : load(first + i * Step); }
  SUNZI_INLINE Entries operator+(size_t i) const { return {first + i * Step}; }
  [[nodiscard]] SUNZI_INLINE Word in_lane(size_t i, size_t lane) const { return first[i * Step + lane % Step]; }
};

// Asks for the words from p[ahead] on, which need not exist. The rows of a batch are too many for the CPU to follow.
SUNZI_INLINE void prefetch(const Word *p, size_t ahead, size_t words) {
  const uintptr_t start = reinterpret_cast<uintptr_t>(p) + 8 * ahead;
  for (size_t j = 0; j < words; j += cache_line_words)
    __builtin_prefetch(reinterpret_cast<const void *>(start + 8 * j), 0, 2); // NOLINT(performance-no-int-to-ptr)
}

// Writes at least `count` vectors of limbs, from limb `first` of min(n, lanes) integers.
inline void transpose_limbs(Word *out, const IntegerView *xs, size_t n, size_t first, size_t count) {
  for (size_t j = first; j < first + count; j += lanes) {
    Words rows[lanes];
    SUNZI_UNROLL for (size_t k = 0; k < lanes; ++k) {
      rows[k] = k < n && j < xs[k].size ? load_upto(xs[k].limbs + j, xs[k].size - j) : zeros();
    }
    transpose(rows);
    SUNZI_UNROLL for (size_t k = 0; k < lanes; ++k, out += lanes) store(out, rows[k]);
  }
}

// The limbs have room up to a multiple of `lanes`. Bit k of `signs` is the sign of integer k.
inline void write_slots(IntegerSlot *xs, size_t n, const Word *limbs, size_t size, unsigned signs) {
  for (size_t j = 0; j < size; j += lanes) {
    Words rows[lanes];
    SUNZI_UNROLL for (size_t k = 0; k < lanes; ++k) rows[k] = load(limbs + (j + k) * lanes);
    transpose(rows);
    SUNZI_UNROLL for (size_t k = 0; k < lanes; ++k) {
      if (k < n)
        store_upto(xs[k].limbs + j, rows[k], size - j);
    }
  }
  for (size_t k = 0; k < n; ++k)
    xs[k].negative = (signs >> k & 1) != 0;
}

// These two work modulo 2^(64 size), in the lanes where `where` is all ones.

inline void add_where(Word *limbs, const mp_limb_t *addend, size_t size, Words where) {
  Words carry = zeros();
  for (size_t j = 0; j < size; ++j, limbs += lanes) {
    const Words a = load(limbs), b = where & addend[j], sum = a + b + carry;
    carry = ((a & b) | ((a | b) & ~sum)) >> 63;
    store(limbs, sum);
  }
}

inline void negate_where(Word *limbs, size_t size, Words where) {
  Words carry = where >> 63;
  for (size_t j = 0; j < size; ++j, limbs += lanes) {
    const Words a = load(limbs) ^ where, sum = a + carry;
    carry = (a & ~sum) >> 63;
    store(limbs, sum);
  }
}

} // namespace sunzi::SUNZI_TIER

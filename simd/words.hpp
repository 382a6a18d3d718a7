// The vocabulary of every kernel in lanes, on any tier. Include this, and build from it:
//
//   lanes.hpp              loads, shifts and shuffles; scalar.hpp has them on the one lane of the portable tier
//   real_products.hpp      exact sums of products, and remainders, in doubles; on the vector tiers
//   integer_products.hpp   the same on a 52-bit multiplier; where SUNZI_TIER_MULTIPLIES_INTEGERS is defined
//   this file              residues as words, table entries, prefetching
//
// digits.hpp and lane_limbs.hpp add long numbers. What a kernel keeps for itself is its ranges, and their proofs.
#pragma once

#include "simd/prefetch.hpp"

#ifndef SUNZI_TIER_IS_SCALAR
#include "simd/real_products.hpp"
#endif
#if defined(SUNZI_TIER_IS_SCALAR) || defined(SUNZI_TIER_HAS_IFMA)
#define SUNZI_TIER_MULTIPLIES_INTEGERS
#include "simd/integer_products.hpp"
#endif

namespace sunzi::SUNZI_TIER {

SUNZI_INLINE Words low_masks(Words bits) { return shift_left(Words(1), bits) - Words(1); }

// All ones, or zero.
SUNZI_INLINE Words where_not_zero(Words a) { return sign_mask(a | (zeros() - a)); }

// For r in [0, m): -r mod m in the lanes where `where` is all ones, and the representative of least magnitude.
SUNZI_INLINE Words negate_mod(Words r, Words m, Words where) {
  return ((r ^ where) - where) + (m & where & where_not_zero(r));
}
SUNZI_INLINE Words balanced(Words r, Words m) { return r - (m & sign_mask((m >> 1) - r)); }

// Memory holds all values as words. These serve kernels whose Value is Words on one tier and Reals on another.
template <class Value> SUNZI_INLINE Value from_bits(Words a) { return a; }
SUNZI_INLINE Words to_bits(Words a) { return a; }
#ifndef SUNZI_TIER_IS_SCALAR
template <> SUNZI_INLINE Reals from_bits<Reals>(Words a) { return as_reals(a); }
SUNZI_INLINE Words to_bits(Reals a) { return as_words(a); }
#endif
template <class Value> SUNZI_INLINE Value load_as(const Word *p) { return from_bits<Value>(load(p)); }
template <class Value> SUNZI_INLINE void store_bits(Word *p, Value a) { store(p, to_bits(a)); }

// A table whose entries are `Step` words apart. An entry is a word for all lanes, or a vector.
template <size_t Step, bool for_all_lanes = Step == 1> struct Entries {
  const Word *first;

  SUNZI_INLINE Words operator[](size_t i) const {
    return for_all_lanes ? Words(first[i * Step]) : load(first + i * Step);
  }
  SUNZI_INLINE Entries operator+(size_t i) const { return {first + i * Step}; }
  [[nodiscard]] SUNZI_INLINE Word in_lane(size_t i, size_t lane) const {
    return first[i * Step + (for_all_lanes ? 0 : lane)];
  }
};

// Narrower lanes leave memory time enough, and lose more by the extra instruction than they gain.
SUNZI_INLINE void prefetch(const void *p, std::ptrdiff_t bytes) {
  if constexpr (lanes == 8)
    prefetch_near(p, bytes);
}

} // namespace sunzi::SUNZI_TIER

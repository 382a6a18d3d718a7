// Between the caller's integers and vectors of limbs, with an integer in each lane. For every tier.
#pragma once

#include "simd/lane_limbs.hpp"
#include "support/buffer.hpp"
#include "support/integer.hpp"

namespace sunzi::SUNZI_TIER {

// Writes at least `count` vectors of limbs, from limb `first` of min(n, lanes) integers.
inline void transpose_limbs(Word *out, const IntegerView *xs, size_t n, size_t first, size_t count) {
  into_lanes(out, first, count, [=](size_t k, size_t j) __attribute__((always_inline)) {
    return k < n && j < xs[k].size ? load_upto(xs[k].limbs + j, xs[k].size - j) : zeros();
  });
}

// The limbs have room up to a multiple of `lanes`. Bit k of `signs` is the sign of integer k.
inline void write_slots(IntegerSlot *xs, size_t n, const Word *limbs, size_t size, unsigned signs) {
  out_of_lanes(limbs, size, [=](size_t k, size_t j, Words words) __attribute__((always_inline)) {
    if (k < n)
      store_upto(xs[k].limbs + j, words, size - j);
  });
  for (size_t k = 0; k < n; ++k)
    xs[k].negative = (signs >> k & 1) != 0;
}

// The last step of a reconstruction modulo P. The limbs hold results in (-P, P), modulo a power of two above P, and
// `negative` is all ones where they are below 0. For a signed range they are in it already, unless `doubtful` has their
// bit.
inline void write_results(IntegerSlot *xs, size_t n, Word *limbs, Words negative, unsigned doubtful, sunzi_range range,
                          const mp_limb_t *product, size_t size) {
  if (sign_bits(negative) != 0)
    range == SUNZI_UNSIGNED ? add_where(limbs, product, size, negative) : negate_where(limbs, size, negative);
  Word *top = limbs + (size - 1) * lanes;
  store(top, load(top) & (~Word{0} >> (-bit_length(product[size - 1]) % 64)));
  write_slots(xs, n, limbs, size, range == SUNZI_UNSIGNED ? 0 : sign_bits(negative));
  for (size_t k = 0; doubtful != 0 && k < n; ++k)
    if ((doubtful >> k & 1) != 0)
      move_into_range(xs[k], range, product, size);
}

} // namespace sunzi::SUNZI_TIER

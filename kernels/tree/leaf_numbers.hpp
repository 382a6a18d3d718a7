// Natural numbers of 52-bit digits, one in each lane, least digit first. Products are taken into columns, which a carry
// pass turns into digits.
#pragma once

#include "simd/digits.hpp"
#include "simd/lane_limbs.hpp"

namespace sunzi::SUNZI_TIER {

constexpr Word digit_mask = low_mask(digit_bits), product_bias = low_bias + high_bias;

// A column holds both halves of that many, and a carry.
constexpr size_t most_column_products = 2047;

// How many digits of a factor stay in registers for one sweep over the other.
constexpr size_t strip_digits = registers == 32 ? 8 : 4;

// Calls sweep<width>(first) for strips that cover a factor.
template <size_t Width = strip_digits, class Sweep>
SUNZI_INLINE void for_each_strip(size_t digits, const Sweep &sweep) {
  if constexpr (Width == strip_digits)
    for (; digits >= Width; digits -= Width)
      sweep.template operator()<Width>(digits - Width);
  else if (digits == Width)
    return sweep.template operator()<Width>(0);
  if constexpr (Width > 1)
    if (digits != 0)
      for_each_strip<Width - 1>(digits, sweep);
}

// Keeps GCC from turning a few stores into a call.
SUNZI_INLINE void clear(Word *columns, size_t count) {
  for (size_t j = 0; j < count; ++j)
    store(columns + j * lanes, in_register(zeros()));
}

// Adds a b to an + bn columns.
SUNZI_INLINE void add_full_product(Word *columns, const Word *a, size_t an, const Word *b, size_t bn) {
  for_each_strip(bn, [=]<size_t Width>(size_t first) __attribute__((always_inline)) {
    // Pending sum t starts without the bias of the products that are still to join it.
    const auto owed = [](size_t t) { return Words(0 - low_bias - t * product_bias); };
    Words factors[Width], sums[Width + 1];
    SUNZI_UNROLL for (size_t t = 0; t < Width; ++t) {
      factors[t] = load(b + (first + t) * lanes);
      sums[t] = owed(t);
    }
    Word *column = columns + first * lanes;
    for (const Word *next = a; next != a + an * lanes; next += lanes, column += lanes) {
      const Words digit = in_register(load(next));
      sums[Width] = Words(0 - Width * product_bias);
      SUNZI_UNROLL for (size_t t = 0; t < Width; ++t) add_product(sums[t], sums[t + 1], digit, factors[t]);
      store(column, load(column) + sums[0]);
      SUNZI_UNROLL for (size_t t = 0; t < Width; ++t) sums[t] = sums[t + 1];
    }
    SUNZI_UNROLL for (size_t t = 0; t < Width; ++t)
        store(column + t * lanes, load(column + t * lanes) + (sums[t] - owed(t)));
  });
}

// Adds those columns of a b that every digit of b reaches. a has count + bn - 1 digits. The high halves from below are
// left out, so the sum is short by less than bn units of column 1.
SUNZI_INLINE void add_middle_product(Word *columns, size_t count, const Word *a, const Word *b, size_t bn) {
  for_each_strip(bn, [=]<size_t Width>(size_t first) __attribute__((always_inline)) {
    Words factors[Width], low(0 - Width * low_bias);
    SUNZI_UNROLL for (size_t t = 0; t < Width; ++t) factors[t] = load(b + (first + Width - 1 - t) * lanes);
    const Word *window = a + (bn - first - Width) * lanes;
    for (Word *column = columns; column != columns + count * lanes; column += lanes, window += lanes) {
      Words high(0 - Width * product_bias);
      SUNZI_UNROLL for (size_t t = 0; t < Width; ++t)
          add_product(low, high, in_register(load(window + t * lanes)), factors[t]);
      store(column, load(column) + low);
      low = high;
    }
  });
}

// The low `count` digits. They may take the columns' place.
SUNZI_INLINE void carry(Word *digits, const Word *columns, size_t count) {
  Words sum = zeros();
  for (size_t j = 0; j < count; ++j) {
    sum = (sum >> digit_bits) + load(columns + j * lanes);
    store(digits + j * lanes, as_digits(sum & digit_mask));
  }
}

// Two digits.
SUNZI_INLINE void split_word(Word *digits, Words word) {
  store(digits, as_digits(word & digit_mask));
  store(digits + lanes, as_digits(word >> digit_bits));
}

// The top `count` digits of adjacent numbers of `limbs` limbs. The scratch has limbs + lanes vectors.
inline void top_digits(Word *digits, size_t count, const mp_limb_t *numbers, size_t limbs, Word *scratch) {
  into_lanes(scratch, 0, limbs + 1, [=](size_t k, size_t j) { return load_upto(numbers + k * limbs + j, limbs - j); });
  FieldReader fields(scratch, 64 * limbs - digit_bits * count, digit_bits);
  for (size_t j = 0; j < count; ++j)
    store(digits + j * lanes, as_digits(fields.next() & digit_mask));
}

// From columns to adjacent numbers of `limbs` limbs, which hold their sums. The scratch has limbs + lanes vectors.
inline void write_limbs(mp_limb_t *numbers, size_t limbs, const Word *columns, size_t count, Word *scratch) {
  Words sum = zeros(), limb = zeros();
  Word *next = scratch;
  for (size_t j = 0, filled = 0; next != scratch + limbs * lanes; ++j) {
    sum = (sum >> digit_bits) + (j < count ? load(columns + j * lanes) : zeros());
    limb = limb | shift_left(sum & digit_mask, Words(filled));
    filled += digit_bits;
    if (filled >= 64) {
      store(next, limb);
      next += lanes;
      filled -= 64;
      limb = shift_right(sum & digit_mask, Words(digit_bits - filled));
    }
  }
  out_of_lanes(scratch, limbs,
               [=](size_t k, size_t j, Words words) { store_upto(numbers + k * limbs + j, words, limbs - j); });
}

} // namespace sunzi::SUNZI_TIER

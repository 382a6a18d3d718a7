// Between limbs and the digits of the complex transform. See kernels.hpp for the contracts.
#pragma once

#include "fft/complex/butterflies.hpp"
#include "simd/lane_limbs.hpp"

namespace sunzi::SUNZI_TIER::butterflies {

using complex::field_digits;

// Writes digits a point apart, and up to two more than `count`.
//
// A digit's bits, and the one below them, go into a double whose last place is 1/4. That place is set, so that no
// rounding is a tie. With the top bit flipped, the double is a constant plus the signed digit plus 1/4 or 3/4.
SUNZI_INLINE void cut_run(Word *digits, const Word *limbs, size_t first_bit, size_t count, size_t digit_bits) {
  static_assert(complex::bits_below == 2);
  const Words mask = low_mask(digit_bits + 1) << 1, flips = bits_of(0x1p50) | Word{2} << digit_bits | 1;
  const Words shifts[] = {digit_bits, 2 * digit_bits};
  const Reals offset = rounder - 0x1p50 - two_to(digit_bits - 1);
  FieldReader fields(limbs, first_bit - complex::bits_below, field_digits * digit_bits);
  for (size_t t = 0; t < count; t += field_digits) {
    const Words field = fields.next();
    SUNZI_UNROLL for (size_t j = 0; j < field_digits; ++j, digits += point_words) {
      const Words bits = j == 0 ? field : shift_right(field, shifts[j - 1]);
      store(digits, as_words(as_reals((bits & mask) ^ flips) + offset - rounder));
    }
  }
}

// Digits that fit the real parts leave the imaginary ones unwritten, and `forward` does not read them.
inline void cut(Word *spectrum, const complex::Format &format, const Word *limbs, size_t first_bit, size_t count) {
  const size_t points = format.points, digit_bits = format.digit_bits;
  for (size_t first = 0; first < greater(count, 1); first += points, spectrum += lanes) {
    const size_t run = lesser(points, count - first);
    cut_run(spectrum, limbs, first_bit + first * digit_bits, run, digit_bits);
    for (size_t t = run; t < points; ++t)
      store(spectrum + t * point_words, zeros());
  }
}

// Exact: at most 2^11 squares of at most 2^38.
inline void squared_norms(double *squares, const Word *spectrum, size_t points, size_t count) {
  Reals sums[4] = {0.0, 0.0, 0.0, 0.0};
  for (size_t first = 0; first < count; first += points, spectrum += lanes)
    for (size_t t = 0; t < points; t += 4) {
      SUNZI_UNROLL for (size_t j = 0; j < 4; ++j) {
        sums[j] = fma(get_real(spectrum, t + j), get_real(spectrum, t + j), sums[j]);
      }
    }
  (sums[0] + sums[1] + sums[2] + sums[3]).store_unaligned(squares);
}

// Three columns make one field, which shortens the chain of carries. What the upper two have beyond it goes to the
// next field. A column's bits are its value plus empty_column, which has nothing in the bits that stay.
inline void join(Word *limbs, size_t size, const Word *columns, size_t count, size_t digit_bits, bool below) {
  constexpr Word empty = complex::empty_column;
  const Words one = digit_bits, two = 2 * digit_bits, mask = low_mask(field_digits * digit_bits);
  const Word empty_spill = (empty >> digit_bits) + (empty >> 2 * digit_bits);
  Words spill = below ? shift_right(load(columns - lanes), one) + (empty >> 2 * digit_bits) : Words(empty_spill);
  join_fields(limbs, size, count / field_digits, field_digits * digit_bits, [&](size_t) __attribute__((always_inline)) {
    const Words middle = load(columns + lanes), top = load(columns + 2 * lanes);
    const Words field = load(columns) - (empty + empty_spill) + spill;
    spill = shift_right(middle, two) + shift_right(top, one);
    columns += field_digits * lanes;
    return field + (shift_left(middle, one) & mask) + (shift_left(top, two) & mask);
  });
}

} // namespace sunzi::SUNZI_TIER::butterflies

// Between limbs and digits of a width known at run time, with a number in each lane.
#pragma once

#include "kernels/gentle/recurrences.hpp"
#include "simd/lane_limbs.hpp"

namespace sunzi::SUNZI_TIER {

// Vectors of scratch that serve to cut or to join that many digits.
SUNZI_INLINE constexpr size_t limb_vectors(size_t digits, size_t digit_bits) {
  return digits * digit_bits / 64 + 3 + lanes;
}

// `count` digits of vectors of limbs, from that bit on.
inline void cut_lazy_digits(Word *digits, const Word *limbs, size_t first_bit, size_t count, size_t digit_bits) {
  FieldReader fields(limbs, first_bit, digit_bits);
  for (const Words mask = low_mask(digit_bits); count != 0; --count, digits += lanes)
    store_bits(digits, Digits::from_word(fields.next() & mask));
}

// Digits `first` to first + count - 1 of min(n, lanes) magnitudes.
inline void cut_lazy_digits(Word *digits, const IntegerView *xs, size_t n, size_t first, size_t count,
                            size_t digit_bits, Word *limbs) {
  const size_t bit = first * digit_bits % 64;
  transpose_limbs(limbs, xs, n, first * digit_bits / 64, (bit + count * digit_bits) / 64 + 2);
  cut_lazy_digits(digits, limbs, bit, count, digit_bits);
}

// From lazy digits less than M/2 outside [0, M) to n integers. The top digit tells x/B^(count - 1) to within L/B + 1,
// which is less than the margin. So only values near M/2, and in a signed range, are settled one by one.
inline void write_in_range(IntegerSlot *xs, size_t n, const Word *digits, sunzi_range range, const gentle::Whole &whole,
                           const gentle::Rows &rows, Word *limbs) {
  const size_t count = rows.count * rows.shape.digits;
  const auto word = [=](size_t i) { return Digits::to_word(load_as<Digit>(digits + i * lanes)); };
  const Word margin = Word{1} << (53 - rows.shape.digit_bits), top = whole.digits[count - 1];
  const Words below = Words(range == SUNZI_UNSIGNED ? top - margin : top / 2) - word(count - 1),
              over = sign_mask(below);
  const Words negative = join_fields(limbs, whole.size, count, rows.shape.digit_bits,
                                     [&](size_t i) { return word(i) - (over & whole.digits[i]); });
  const unsigned doubtful = range == SUNZI_UNSIGNED ? 0 : sign_bits((below ^ over) - margin);
  write_results(xs, n, limbs, negative, doubtful, range, whole.limbs, whole.size);
}

} // namespace sunzi::SUNZI_TIER

// Between limbs and digits of a width known at run time, with a number in each lane.
#pragma once

#include "kernels/gentle/recurrences.hpp"
#include "kernels/lane_integers.hpp"

namespace sunzi::SUNZI_TIER {

// Vectors of scratch that serve either function below.
SUNZI_INLINE constexpr size_t limb_vectors(size_t digits, size_t digit_bits) {
  return digits * digit_bits / 64 + 3 + lanes;
}

// Digits `first` to first + count - 1 of min(n, lanes) magnitudes.
inline void cut_lazy_digits(uint64_t *digits, const IntegerView *xs, size_t n, size_t first, size_t count,
                            size_t digit_bits, uint64_t *limbs) {
  size_t bit = first * digit_bits % 64;
  transpose_limbs(limbs, xs, n, first * digit_bits / 64, (bit + count * digit_bits) / 64 + 2);
  const Words mask = low_mask(digit_bits);
  Words shift = bit;
  for (; count != 0; --count, digits += lanes, bit += digit_bits, shift = (shift + digit_bits) & 63) {
    const uint64_t *limb = limbs + bit / 64 * lanes;
    const Words field = shift_right(load(limb), shift) | shift_left(load(limb + lanes) << 1, shift ^ 63);
    Digits::put(digits, Digits::from_word(field & mask));
  }
}

// Writes `size` limbs of the sum of get_word(i) B^i over i < count, in two's complement. They hold all those digits.
// The sum lies in [-B^count, 2 B^count). Returns all ones where it is negative.
template <class GetWord>
SUNZI_INLINE Words join_lazy_digits(uint64_t *limbs, size_t size, size_t count, size_t digit_bits,
                                    const GetWord &get_word) {
  // Each digit lends a bias to the next, which keeps the chain of carries to an addition and a shift.
  constexpr uint64_t bias = uint64_t{1} << 62;
  const Words bits = digit_bits, mask = low_mask(digit_bits), loan = bias >> digit_bits, lent = bias - loan;
  const uint64_t *end = limbs + size * lanes;
  Words carry = loan, limb = zeros(), shift = zeros();
  for (size_t i = 0, filled = 0; i < count; ++i, shift = (shift + bits) & 63) {
    const Words total = get_word(i) + lent + carry, digit = total & mask;
    carry = shift_right(total, bits);
    limb |= shift_left(digit, shift);
    filled += digit_bits;
    if (filled >= 64) {
      store(limbs, limb);
      limbs += lanes;
      filled -= 64;
      limb = shift_right(digit, Words(64) - shift);
    }
  }
  // The last carry is -1, 0 or 1.
  const Words top = carry - loan, negative = sign_mask(top);
  for (limb |= shift_left(top, shift); limbs != end; limbs += lanes, limb = negative)
    store(limbs, limb);
  return negative;
}

// From lazy digits less than M/2 outside [0, M) to n integers. The top digit tells x/B^(count - 1) to within L/B + 1,
// which is less than the margin. So only values near M/2, and in a signed range, are settled one by one.
inline void write_in_range(IntegerSlot *xs, size_t n, const uint64_t *digits, sunzi_range range,
                           const gentle::Whole &whole, const gentle::Rows &rows, uint64_t *limbs) {
  const size_t count = rows.count * rows.shape.digits;
  const auto word = [=](size_t i) { return Digits::to_word(Digits::get(digits + i * lanes)); };
  const uint64_t margin = uint64_t{1} << (53 - rows.shape.digit_bits), top = whole.digits[count - 1];
  const Words below = Words(range == SUNZI_UNSIGNED ? top - margin : top / 2) - word(count - 1),
              over = sign_mask(below);
  const Words negative = join_lazy_digits(limbs, whole.size, count, rows.shape.digit_bits,
                                          [&](size_t i) { return word(i) - (over & whole.digits[i]); });
  if (range == SUNZI_UNSIGNED) {
    if (any_bit(negative))
      add_where(limbs, whole.limbs, whole.size, negative);
    return write_slots(xs, n, limbs, whole.size, 0);
  }
  if (any_bit(negative))
    negate_where(limbs, whole.size, negative);
  write_slots(xs, n, limbs, whole.size, sign_bits(negative));
  const unsigned doubtful = sign_bits((below ^ over) - margin);
  for (size_t k = 0; doubtful != 0 && k < n; ++k)
    if ((doubtful >> k & 1) != 0)
      move_into_range(xs[k], range, whole.limbs, whole.size);
}

} // namespace sunzi::SUNZI_TIER

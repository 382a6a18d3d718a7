// Between limbs and digits.
#pragma once

#include "kernels/dense/arithmetic.hpp"

namespace sunzi::SUNZI_TIER {

// The signed digits of one magnitude, a vector at a time. They sum to it once they cover one bit more than it has.
template <class A> class DigitStream {
public:
  // first_digit is a multiple of lanes.
  SUNZI_INLINE DigitStream(const mp_limb_t *limbs, size_t size, size_t first_digit)
      : limbs_(limbs), size_(size), bit_(first_digit * A::digit_bits),
        before_(first_digit == 0 ? zeros() : fields(bit_ - vector_bits)) {}

  SUNZI_INLINE Words next() {
    const Words raw = fields(bit_), below = slide(before_, raw);
    before_ = raw;
    bit_ += vector_bits;
    return A::signed_digit(raw, below);
  }

private:
  static constexpr size_t vector_bits = lanes * A::digit_bits;
  static_assert(vector_bits + 63 <= lanes * 64, "one load holds a vector of digits");

  [[nodiscard]] SUNZI_INLINE Words fields(size_t bit) const {
    const size_t limb = lesser(bit / 64, size_);
    const Words window = load_upto(limbs_ + limb, size_ - limb);
    Words start = bit % 64;
    SUNZI_UNROLL for (int k = 0; k < 6; ++k) start += A::digit_bits >> k & 1 ? lane_numbers() << k : zeros();
    const Words lane = start >> 6, shift = start & 63;
    return (shift_right(pick(window, lane), shift) | shift_left(pick(window, lane + 1), Words(64) - shift)) &
           low_mask(A::digit_bits);
  }

  const mp_limb_t *limbs_;
  size_t size_, bit_;
  Words before_;
};

// With an integer in each lane: writes `count` digits, `step` words apart, from vectors of limbs.
template <class A> SUNZI_INLINE void cut_digits(Word *digits, size_t step, const Word *limbs, size_t count) {
  Words below = zeros();
  for (;; limbs += group_limbs<A> * lanes) {
    SUNZI_UNROLL for (size_t j = 0; j < group_digits<A>; ++j, digits += step) {
      const size_t limb = j * A::digit_bits / 64, shift = j * A::digit_bits % 64;
      Words raw = load(limbs + limb * lanes) >> static_cast<int>(shift);
      if (shift + A::digit_bits > 64)
        raw |= load(limbs + (limb + 1) * lanes) << static_cast<int>(64 - shift);
      raw &= low_mask(A::digit_bits);
      if (--count == 0)
        return store(digits, A::top_digit(raw, below));
      store(digits, A::signed_digit(raw, below));
      below = raw;
    }
  }
}

// What each column of a Long arithmetic starts from. Each lends its bias to the next, so the sum does not change.
template <class A> constexpr Word column_start = A::column_bias - (A::column_bias >> A::digit_bits);

// Propagates the carries of `count` columns, and puts every limb that they reach, and perhaps one more. Returns the
// top digit. Unit is a word or a vector.
template <class A, class Unit, class GetColumn, class PutLimb>
SUNZI_INLINE Unit join_digits(size_t count, GetColumn get_column, PutLimb put_limb) {
  constexpr int bits = A::digit_bits;
  Unit carry = A::column_bias >> bits, limb = Word{0};
  Unit digit = limb;
  for (size_t column = 0, limbs = 0; column < count; column += group_digits<A>) {
    SUNZI_UNROLL for (size_t j = 0; j < group_digits<A>; ++j) {
      const Unit total = get_column(column + j) + carry;
      const int shift = static_cast<int>(j * bits % 64);
      digit = total & low_mask(bits);
      carry = total >> bits;
      limb = shift == 0 ? digit : limb | digit << shift;
      if (shift + bits >= 64) {
        put_limb(limbs++, limb);
        limb = digit >> (64 - shift);
      }
      if (column + j + 1 == count) {
        put_limb(limbs, limb);
        break;
      }
    }
  }
  return digit;
}

} // namespace sunzi::SUNZI_TIER

// Long numbers with one in each lane, as vectors of limbs, and their fields of a width known at run time.
#pragma once

#include "simd/words.hpp"

namespace sunzi::SUNZI_TIER {

// Reads the 64 bits at the start of each field in turn. It touches the limb after the one where a field starts.
class FieldReader {
public:
  SUNZI_INLINE FieldReader(const Word *limbs, size_t first_bit, size_t field_bits)
      : limbs_(limbs), bit_(first_bit), field_bits_(field_bits), shift_(first_bit % 64) {}

  SUNZI_INLINE Words next() {
    const Word *limb = limbs_ + bit_ / 64 * lanes;
    const Words bits = shift_right(load(limb), shift_) | shift_left(load(limb + lanes) << 1, shift_ ^ 63);
    bit_ += field_bits_;
    shift_ = (shift_ + field_bits_) & 63;
    return bits;
  }

private:
  const Word *limbs_;
  size_t bit_, field_bits_;
  Words shift_;
};

// Writes `size` limbs of the sum of get_word(i) B^i over i < count, in two's complement, where B = 2^field_bits. They
// hold all those fields. The words are below 2^62 in magnitude, and are asked for in order. For a sum in
// [-B^count, 2 B^count), the sign is extended and the result is all ones where it is negative.
template <class GetWord>
SUNZI_INLINE Words join_fields(Word *limbs, size_t size, size_t count, size_t field_bits, GetWord get_word) {
  // Each field lends a bias to the next, which keeps the chain of carries to an addition and a shift.
  constexpr Word bias = Word{1} << 63;
  const Words bits = field_bits, mask = low_mask(field_bits), loan = bias >> field_bits, lent = bias - loan;
  const Word *end = limbs + size * lanes;
  Words carry = loan, limb = zeros(), shift = zeros();
  for (size_t i = 0, filled = 0; i < count; ++i, shift = (shift + bits) & 63) {
    const Words total = get_word(i) + lent + carry, field = total & mask;
    carry = shift_right(total, bits);
    limb |= shift_left(field, shift);
    filled += field_bits;
    if (filled >= 64) {
      store(limbs, limb);
      limbs += lanes;
      filled -= 64;
      limb = shift_right(field, Words(64) - shift);
    }
  }
  const Words top = carry - loan, negative = sign_mask(top);
  for (limb |= shift_left(top, shift); limbs != end; limbs += lanes, limb = negative)
    store(limbs, limb);
  return negative;
}

} // namespace sunzi::SUNZI_TIER

// Long numbers with one in each lane, as vectors of limbs: into the lanes and out, and to and from fields of bits whose
// width is known at run time. FieldWriter is for one number with a field in each lane.
#pragma once

#include "simd/words.hpp"

namespace sunzi::SUNZI_TIER {

// Transposes numbers into the lanes, as at least `count` vectors of limbs from limb `first` on. get(k, j) gives `lanes`
// limbs of number k, from limb j on.
template <class Get> SUNZI_INLINE void into_lanes(Word *limbs, size_t first, size_t count, Get get) {
  for (size_t j = first; j < first + count; j += lanes) {
    Words square[lanes];
    SUNZI_UNROLL for (size_t k = 0; k < lanes; ++k) square[k] = get(k, j);
    transpose(square);
    SUNZI_UNROLL for (size_t k = 0; k < lanes; ++k, limbs += lanes) store(limbs, square[k]);
  }
}

// And back: put(k, j, words) takes what `get` would give. The limbs have room up to a multiple of `lanes`.
template <class Put> SUNZI_INLINE void out_of_lanes(const Word *limbs, size_t count, Put put) {
  for (size_t j = 0; j < count; j += lanes) {
    Words square[lanes];
    SUNZI_UNROLL for (size_t k = 0; k < lanes; ++k) square[k] = load(limbs + (j + k) * lanes);
    transpose(square);
    SUNZI_UNROLL for (size_t k = 0; k < lanes; ++k) put(k, j, square[k]);
  }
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

// Turns a stream of fields, one to a lane, into the bytes of their sum. A field is low + 2^low_bits high. It is
// low_bits + high_bits wide, a whole number of bytes, and its halves may exceed their widths up to 2^63.
template <int low_bits> class FieldWriter {
public:
  // Writes 16 bytes at each offset; those past a field's width are zero.
  SUNZI_INLINE void write(unsigned char *p, const size_t (&offsets)[lanes], Words low, Words high, Words high_bits) {
    const Words high_mask = low_masks(high_bits);
    Words incoming = outgoing_;
    outgoing_ = zeros();
    // One round settles all but long runs of ones, which take a round for each lane that they cross.
    do {
      high = high + (low >> low_bits);
      const Words carries = shift_right(high, high_bits);
      high = high & high_mask;
      low = (low & low_mask(low_bits)) + slide(incoming, carries);
      outgoing_ = outgoing_ + carries;
      incoming = zeros();
    } while (__builtin_expect(any_bit(low >> low_bits), 0));
    store_pairs(p, offsets, low | high << low_bits, high >> (64 - low_bits));
  }

private:
  Words outgoing_ = zeros();
};

} // namespace sunzi::SUNZI_TIER

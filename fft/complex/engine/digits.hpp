// Between limbs and the digits of one long number, with neighbouring digits in the lanes. Eight digits are a whole
// number of bytes, so each width has one short pattern of loads and shifts. See kernels.hpp for the contracts.
#pragma once

#include "fft/complex/engine/kernels.hpp"
#include "fft/complex/points.hpp"

namespace sunzi::SUNZI_TIER::engine {

template <class OfLane> SUNZI_INLINE Words by_lane(OfLane of_lane) {
  Word words[lanes];
  SUNZI_UNROLL for (size_t lane = 0; lane < lanes; ++lane) words[lane] = of_lane(lane);
  return load(words);
}

// Takes a vector of digits, from digit `First` of eight on.
//
// A digit is not shifted. It stays at bit p of its window, from 2 to 9, in a double whose exponent makes that bit the
// units. With its top bit flipped, and the two bits below it, the double is a constant, plus the signed digit, plus
// 1/4 or 3/4: the lowest of those bits is set, so that no rounding is a tie.
template <size_t Bits, size_t First> class DigitCutter {
public:
  SUNZI_INLINE DigitCutter()
      : mask_(by_lane([](size_t lane) { return low_mask(Bits + 1) << (place(lane) - 1); })),
        flips_(by_lane([](size_t lane) { return bits_of(base(lane)) | (Word{2} << Bits | 1) << (place(lane) - 2); })),
        offset_(as_reals(by_lane([](size_t lane) { return bits_of(rounder - base(lane) - (1 << (Bits - 1))); }))) {}

  // p is the byte before the eight digits.
  SUNZI_INLINE Words operator()(const unsigned char *p) const {
    return as_words(as_reals((load_windows<start, Bits>(p) & mask_) ^ flips_) + offset_ - rounder);
  }

private:
  static constexpr size_t start = 8 + First * Bits - 2;
  static constexpr size_t place(size_t lane) { return (start + lane * Bits) % 8 + 2; }
  static constexpr double base(size_t lane) { return 0x1p52 / (1 << place(lane)); }

  Words mask_, flips_;
  Reals offset_;
};

template <size_t Bits, size_t... Vectors> void cut_digits(Word *digits, const mp_limb_t *limbs, size_t count) {
  const auto *p = reinterpret_cast<const unsigned char *>(limbs) - 1;
  [&](const auto... cutters) __attribute__((always_inline)) {
    for (const Word *end = digits + count; digits != end; digits += 8, p += Bits)
      (store(digits + Vectors * lanes, cutters(p)), ...);
  }(DigitCutter<Bits, Vectors * lanes>()...);
}

// Joins four coefficients in each lane to a field, and passes each field's carry on to the next lane.
//
// A field has a low part of three digits and a high part of one. Fields are written as bytes, so where their width is
// odd in nibbles, each odd lane starts a nibble early, and the lane before it ends as much sooner.
template <size_t Bits> class DigitJoiner {
public:
  static constexpr size_t bytes = lanes * Bits / 2;

  SUNZI_INLINE DigitJoiner(double scale, Word carry) : scale_(scale), carries_(carry) {}

  SUNZI_INLINE void write(unsigned char *p, const Word *coefficients) {
    Words c[4];
    SUNZI_UNROLL for (size_t j = 0; j < 4; ++j) c[j] = load(coefficients + j * lanes);
    deal_fours(c);
    // A rounded coefficient has the bits of its rounder added. Those of the later ones are less by what the one before
    // passes on, so each step of the chain has `bias`, and the low part has none of it.
    SUNZI_UNROLL for (size_t j = 0; j < 4; ++j) {
      c[j] = as_words(fma(as_reals(c[j]), scale_, j == 0 ? rounder : rounder - static_cast<double>(bias >> Bits)));
    }
    Words low = c[0] + (c[1] << width) + (c[2] << 2 * width);
    Words high = c[3] + ((c[2] + ((c[1] + (c[0] >> width)) >> width)) >> width);
    if constexpr (nibble != 0)
      low = shift_left(low, in_lanes(0, nibble));

    const Words incoming = carries_;
    carries_ = carries_of(high);
    low = (low & low_masks()) + slide(incoming, carries_);
    high = high & high_masks();
    // Only long runs of ones or zeros send a carry on from the low part. They take a round for each lane that they
    // cross.
    while (__builtin_expect(any_bit(low & (low_masks() ^ ~Word{0})), 0)) {
      constexpr Word sign = Word{1} << 63;
      high = high + bias + shift_right(low ^ sign, low_bits()) - shift_right(sign, low_bits());
      low = (low & low_masks()) + slide(zeros(), carries_of(high));
      carries_ = carries_ + carries_of(high);
      high = high & high_masks();
    }
    size_t offsets[lanes];
    SUNZI_UNROLL for (size_t lane = 0; lane < lanes; ++lane) offsets[lane] = lane * Bits / 2;
    store_pairs(p, offsets, low | shift_left(high, low_bits()),
                shift_right(high, in_lanes(64 - 3 * Bits, 64 - 3 * Bits - nibble)));
  }

  [[nodiscard]] SUNZI_INLINE Word carry() const { return first_lane(slide(carries_, carries_)); }

private:
  static constexpr int width = Bits;
  static constexpr size_t nibble = Bits % 2 * 4;
  static constexpr Word bias = bits_of(rounder);

  SUNZI_INLINE static Words in_lanes(Word even, Word odd) {
    return by_lane([=](size_t lane) { return lane % 2 == 0 ? even : odd; });
  }
  SUNZI_INLINE static Words low_bits() { return in_lanes(3 * Bits, 3 * Bits + nibble); }
  SUNZI_INLINE static Words low_masks() { return in_lanes(low_mask(3 * Bits), low_mask(3 * Bits + nibble)); }
  SUNZI_INLINE static Words high_masks() { return in_lanes(low_mask(Bits - nibble), low_mask(Bits)); }
  SUNZI_INLINE static Words carries_of(Words high) {
    return shift_right(high, in_lanes(Bits - nibble, Bits)) - in_lanes(bias >> (Bits - nibble), bias >> Bits);
  }

  Reals scale_;
  Words carries_; // only the last lane's is still to be added
};

template <size_t Bits>
Word join_digits(mp_limb_t *limbs, const Word *coefficients, size_t count, double scale, Word carry) {
  DigitJoiner<Bits> joiner(scale, carry);
  auto *p = reinterpret_cast<unsigned char *>(limbs);
  for (const Word *end = coefficients + count; coefficients != end; coefficients += 4 * lanes, p += joiner.bytes)
    joiner.write(p, coefficients);
  return joiner.carry();
}

} // namespace sunzi::SUNZI_TIER::engine

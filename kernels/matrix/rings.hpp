// Sums of products modulo m, reduced as seldom as their ranges allow. Each ring supplies:
//
//   Value                         a reduced residue in each lane; 0 is all zeros
//   from_entry, to_residue        from an entry as kernels.hpp has them, and to [0, m)
//   negate
//   start(c), sum.add(a, b), finish(sum)      c plus at most most_terms() products
//   tile_rows, tile_vectors       the sums that its registers hold
#pragma once

#include "kernels/matrix/kernels.hpp"
#include "simd/words.hpp"

namespace sunzi::SUNZI_TIER {

#ifndef SUNZI_TIER_IS_SCALAR

// The integers themselves, in doubles. No sum passes 2^plain_sum_bits, so nothing is ever rounded. It has no negate.
struct PlainRing {
  using Value = Reals;
  struct Sum {
    Reals total;
    SUNZI_INLINE void add(Value a, Value b) { total = fma(a, b, total); }
  };
  static constexpr size_t tile_rows = lanes, tile_vectors = lanes == 4 ? 3 : 2;
  static_assert(matrix::plain_sum_bits <= 51, "the conversions' limit");

  SUNZI_INLINE explicit PlainRing(Word) {}

  SUNZI_INLINE static Value from_entry(Words x) { return signed_reals(x); }
  SUNZI_INLINE static Words to_residue(Value a) { return rounded_words(a); }
  SUNZI_INLINE static constexpr size_t most_terms() { return SIZE_MAX; }
  SUNZI_INLINE static Sum start(Value c) { return {c}; }
  SUNZI_INLINE static Value finish(Sum sum) { return sum.total; }
};

#endif

#ifdef SUNZI_TIER_MULTIPLIES_INTEGERS

// Values are in [0, m).
class WordRing {
public:
  using Value = Words;
  using Sum = SplitSum;
  static constexpr unsigned modulus_bits = 50;
  static constexpr size_t tile_rows = lanes == 1 ? 2 : 4, tile_vectors = 2;
  // An entry plus `lift_` is not negative, and is within the multiplier's 52 bits.
  static_assert((Word{2} << matrix::entry_bits) + (Word{1} << modulus_bits) <= Word{1} << 52);

  SUNZI_INLINE explicit WordRing(Word m) : m_(m), lift_(round_up(Word{1} << matrix::entry_bits, m)) {
    assert(m >> modulus_bits == 0);
    Word power = 1;
    for (Place &place : places_) {
      place = {power, low_word((uint128{power} << 52) / m)};
      power = (power << 52) - place.quotient * m;
    }
  }

  [[nodiscard]] SUNZI_INLINE Value from_entry(Words x) const { return halve_range(placed(x + Words(lift_), 0), m_); }
  SUNZI_INLINE static Words to_residue(Value a) { return a; }
  [[nodiscard]] SUNZI_INLINE Value negate(Value a) const { return halve_range(Words(m_) - a, m_); }

  SUNZI_INLINE static constexpr size_t most_terms() { return Sum::most_terms; }
  SUNZI_INLINE static Sum start(Value c) { return {zeros(), c}; }
  // The sum has three digits, and each gives less than 2m.
  [[nodiscard]] SUNZI_INLINE Value finish(const Sum &sum) const {
    const Words r =
        placed(sum.low() & low_mask(52), 0) + placed(sum.high() & low_mask(52), 1) + placed(sum.high() >> 52, 2);
    return halve_range(halve_range(halve_range(r, 4 * m_), 2 * m_), m_);
  }

private:
  // 2^(52 k) mod m, with Shoup's quotient.
  struct Place {
    Word power, quotient;
  };

  // The digit times 2^(52 k), in [0, 2m).
  [[nodiscard]] SUNZI_INLINE Words placed(Words digit, size_t k) const {
    return shoup_product(digit, Words(places_[k].power), Words(places_[k].quotient), Words(m_));
  }

  Word m_, lift_;
  Place places_[3];
};

#else

// Values are integers in doubles, within m/2 + 1: the reciprocal's error leaves the remainder of a within m/2 +
// |a|/2^53.
class RealRing {
public:
  using Value = Reals;

  SUNZI_INLINE explicit RealRing(Word m) : m_(static_cast<double>(m)), reciprocal_(1 / m_) {}

  [[nodiscard]] SUNZI_INLINE Value from_entry(Words x) const { return modulus().reduce(signed_reals(x)); }
  [[nodiscard]] SUNZI_INLINE Words to_residue(Value a) const { return SUNZI_TIER::to_residue(a, rounded_words(m_)); }
  SUNZI_INLINE static Value negate(Value a) { return Reals(0.0) - a; }

protected:
  [[nodiscard]] SUNZI_INLINE RealModulus modulus() const { return {m_, reciprocal_}; }

private:
  double m_, reciprocal_;
};

// A product fits a double, so it takes one FMA. most_terms() keeps a sum within 2^53, where it is exact.
class HalfWordRing : public RealRing {
public:
  using Sum = PlainRing::Sum;
  static constexpr unsigned modulus_bits = 25;
  static constexpr size_t tile_rows = PlainRing::tile_rows, tile_vectors = PlainRing::tile_vectors;
  static_assert(0x1p53 / matrix::least_modulus <= 0x1p51, "a quotient can be rounded");

  SUNZI_INLINE explicit HalfWordRing(Word m)
      : RealRing(m), most_terms_(((Word{1} << 53) - m) / ((m / 2 + 1) * (m / 2 + 1))) {
    assert(m >> modulus_bits == 0);
  }

  [[nodiscard]] SUNZI_INLINE size_t most_terms() const { return most_terms_; }
  SUNZI_INLINE static Sum start(Value c) { return {c}; }
  [[nodiscard]] SUNZI_INLINE Value finish(Sum sum) const { return modulus().reduce(sum.total); }

private:
  size_t most_terms_;
};

// An anchored sum with steps of 2^s, where m + 16 < 2^s.
//   - A product is at most (m/2 + 1)^2 < 2^(2s-2), so 2^(53-s) of them stay within 2^51 steps of the anchor.
//   - Each leaves at most half a step to `low`, and those come to 2^52.
//   - The 16 keeps the upper part below 2^51 m, so that its quotient can be rounded.
class WordRing : public RealRing {
public:
  using Sum = AnchoredSum;
  static constexpr unsigned modulus_bits = 50;
  static constexpr size_t tile_rows = lanes == 4 ? 3 : 4, tile_vectors = 2;
  // `low` also takes the start and the upper part's remainder.
  static_assert(0x1p52 + 2 * two_to(modulus_bits) <= 0x1p53);

  SUNZI_INLINE explicit WordRing(Word m)
      : RealRing(m), s_(greater(bit_length(m + 16), least_step_bits)), anchor_(rounder * two_to(s_)) {
    assert(m >> modulus_bits == 0);
  }

  [[nodiscard]] SUNZI_INLINE size_t most_terms() const { return size_t{1} << (53 - s_); }
  [[nodiscard]] SUNZI_INLINE Sum start(Value c) const { return {anchor_, c}; }
  [[nodiscard]] SUNZI_INLINE Value finish(const Sum &sum) const { return modulus().reduce(sum, anchor_); }

private:
  // That allows 512 terms, which is more than a tile adds up at once.
  static constexpr size_t least_step_bits = 44;

  size_t s_;
  double anchor_;
};

#endif

} // namespace sunzi::SUNZI_TIER

// Sums of products modulo m, reduced as seldom as their ranges allow. Each ring supplies:
//
//   Value                         a reduced residue in each lane, kept in memory as Words; 0 is all zeros
//   from_entry, to_residue        from an entry as kernels.hpp has them, and to [0, m)
//   negate
//   start(c), add_product(sum, a, b), finish(sum)      c plus at most most_terms() products
//   tile_rows, tile_vectors       the sums that its registers hold
#pragma once

#include "kernels/matrix/kernels.hpp"
#include "simd/words.hpp"

namespace sunzi::SUNZI_TIER {

#if defined(SUNZI_TIER_IS_SCALAR) || defined(SUNZI_TIER_HAS_IFMA)

// Values are in [0, m), and m < 2^50.
class WordRing {
public:
  using Value = Words;
  static constexpr unsigned modulus_bits = 50;
  static constexpr size_t tile_rows = lanes == 1 ? 2 : 4, tile_vectors = 2;

  SUNZI_INLINE explicit WordRing(Word m) : m_(m), lift_(round_up(Word{1} << matrix::entry_bits, m)) {
    Word power = 1;
    for (Place &place : places_) {
      place = {power, low_word((uint128{power} << 52) / m)};
      power = (power << 52) - place.quotient * m;
    }
  }

  SUNZI_INLINE static Value as_value(Words a) { return a; }
  SUNZI_INLINE static Words as_bits(Value a) { return a; }
  [[nodiscard]] SUNZI_INLINE Value from_entry(Words x) const { return halve_range(placed(x + Words(lift_), 0), 1); }
  SUNZI_INLINE static Words to_residue(Value a) { return a; }
  [[nodiscard]] SUNZI_INLINE Value negate(Value a) const { return halve_range(Words(m_) - a, 1); }

  // Their low halves and c stay below 2^64.
  SUNZI_INLINE static constexpr size_t most_terms() { return 4095; }

#ifdef SUNZI_TIER_IS_SCALAR
  using Sum = uint128;
  SUNZI_INLINE static Sum start(Value c) { return c; }
  SUNZI_INLINE static void add_product(Sum &sum, Value a, Value b) { sum += full_product(a, b); }
  [[nodiscard]] SUNZI_INLINE Value finish(Sum sum) const { return reduce(low_word(sum >> 52), low_word(sum)); }
#else
  struct Sum {
    Words high, low;
  };
  SUNZI_INLINE static Sum start(Value c) { return {zeros(), c}; }
  SUNZI_INLINE static void add_product(Sum &sum, Value a, Value b) {
    sum = {add_high(sum.high, a, b), add_low(sum.low, a, b)};
  }
  [[nodiscard]] SUNZI_INLINE Value finish(const Sum &sum) const { return reduce(sum.high + (sum.low >> 52), sum.low); }
#endif

private:
  // 2^(52 k) mod m, with Shoup's quotient.
  struct Place {
    Word power, quotient;
  };

  // Below 2m.
  [[nodiscard]] SUNZI_INLINE Words placed(Words digit, size_t k) const {
    return shoup_product(digit, Words(places_[k].power), Words(places_[k].quotient), Words(m_));
  }
  // From [0, 2km) to [0, km).
  [[nodiscard]] SUNZI_INLINE Words halve_range(Words a, Word k) const { return least(a, a - Words(k * m_)); }
  // Of 2^52 high + (low mod 2^52).
  [[nodiscard]] SUNZI_INLINE Value reduce(Words high, Words low) const {
    const Words sum = placed(low & low_mask(52), 0) + placed(high & low_mask(52), 1) + placed(high >> 52, 2);
    return halve_range(halve_range(halve_range(sum, 4), 2), 1);
  }

  Word m_, lift_;
  Place places_[3];
};

#else

// Values are integers in doubles, within m/2 + 1.
class RealRing {
public:
  using Value = Reals;

  SUNZI_INLINE explicit RealRing(Word m) : m_(static_cast<double>(m)), reciprocal_(1 / m_) {}

  SUNZI_INLINE static Value as_value(Words a) { return as_reals(a); }
  SUNZI_INLINE static Words as_bits(Value a) { return as_words(a); }
  [[nodiscard]] SUNZI_INLINE Value from_entry(Words x) const {
    return reduce(as_reals(x + Words(bits_of(rounder))) - rounder);
  }
  [[nodiscard]] SUNZI_INLINE Words to_residue(Value a) const {
    const Words r = rounded_words(a);
    return r + (sign_mask(r) & rounded_words(m_));
  }
  SUNZI_INLINE static Value negate(Value a) { return Reals(0.0) - a; }

protected:
  // For |a| < 2^51 m. The reciprocal's error leaves the result within m/2 + |a|/2^53.
  [[nodiscard]] SUNZI_INLINE Value reduce(Reals a) const { return fnma(rounded_product(a, reciprocal_), m_, a); }

private:
  double m_, reciprocal_;
};

// Sums stay within 2^53, and so are exact.
class HalfWordRing : public RealRing {
public:
  using Sum = Reals;
  static constexpr unsigned modulus_bits = 25;
  static constexpr size_t tile_rows = lanes, tile_vectors = lanes == 4 ? 3 : 2;

  SUNZI_INLINE explicit HalfWordRing(Word m)
      : RealRing(m), most_terms_(((Word{1} << 53) - m) / ((m / 2 + 1) * (m / 2 + 1))) {}

  [[nodiscard]] SUNZI_INLINE size_t most_terms() const { return most_terms_; }
  SUNZI_INLINE static Sum start(Value c) { return c; }
  SUNZI_INLINE static void add_product(Sum &sum, Value a, Value b) { sum = fma(a, b, sum); }
  [[nodiscard]] SUNZI_INLINE Value finish(Sum sum) const { return reduce(sum); }

private:
  size_t most_terms_;
};

// Let m + 16 < 2^s. Then 2^(53-s) products stay within 2^(51+s) of the anchor 3 * 2^(51+s), where a double has steps of
// 2^s. So what each adds to `high` is exact, and the rest is at most 2^(s-1): those come to 2^52. The 16 keeps the
// high part below 2^51 m.
class WordRing : public RealRing {
public:
  struct Sum {
    Reals high, low;
  };
  static constexpr unsigned modulus_bits = 50;
  static constexpr size_t tile_rows = lanes == 4 ? 3 : 4, tile_vectors = 2;

  SUNZI_INLINE explicit WordRing(Word m)
      : RealRing(m), s_(greater(bit_length(m + 16), 44)), anchor_(0x1.8p52 * static_cast<double>(Word{1} << s_)) {}

  [[nodiscard]] SUNZI_INLINE size_t most_terms() const { return size_t{1} << (53 - s_); }
  [[nodiscard]] SUNZI_INLINE Sum start(Value c) const { return {anchor_, c}; }
  SUNZI_INLINE static void add_product(Sum &sum, Value a, Value b) {
    const Reals high = fma(a, b, sum.high);
    sum = {high, sum.low + fma(a, b, sum.high - high)};
  }
  [[nodiscard]] SUNZI_INLINE Value finish(const Sum &sum) const { return reduce(reduce(sum.high - anchor_) + sum.low); }

private:
  size_t s_;
  double anchor_;
};

#endif

} // namespace sunzi::SUNZI_TIER

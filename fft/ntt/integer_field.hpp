// Residues as unsigned words under a 52-bit multiplier, with Harvey's lazy ranges ("Faster arithmetic for
// number-theoretic transforms"): tight is [0, 2p), and loose is [0, 4p), which is below 2^52.
//
// A twiddle's code is Shoup's quotient floor(2^52 w/p). Its product with p is 2^52 w less a number in (0, p), which
// gives w back, and gives the code from 2^52 w mod p. Products of two variables are Montgomery's.
#pragma once

#include "fft/ntt/kernels.hpp"
#include "simd/words.hpp"

namespace sunzi::SUNZI_TIER {

class Field {
public:
  using Value = Words;
  struct Twiddle {
    Words w, quotient;
  };
  // One is lost in each cut, and one in the pointwise product.
  static constexpr unsigned digit_bits = 52, lost_radices = 3;

  SUNZI_INLINE explicit Field(const ntt::Prime &prime) : p_(prime.p), twice_(2 * prime.p), inverse_(prime.inverse) {}

  SUNZI_INLINE static Value from_word(Words a) { return a; }
  [[nodiscard]] SUNZI_INLINE Words to_residue(Value a) const { return halve_range(a, p_); }

  // w is not zero.
  SUNZI_INLINE static Word encode(Word w, const ntt::Prime &prime) {
    return (0 - encode_weight(w, prime) * prime.inverse) & low_mask(52);
  }
  SUNZI_INLINE static Word encode_factor(Word w, const ntt::Prime &prime) {
    return encode(prime.p - encode_weight(w, prime), prime);
  }
  SUNZI_INLINE static Word encode_weight(Word w, const ntt::Prime &prime) { return prime.times(w, prime.radix); }
  [[nodiscard]] SUNZI_INLINE Twiddle twiddle(Words code) const { return {add_high(Words(1), code, p_), code}; }

  SUNZI_INLINE static Value add(Value a, Value b) { return a + b; }
  [[nodiscard]] SUNZI_INLINE Value subtract(Value a, Value b) const { return a + twice_ - b; }
  [[nodiscard]] SUNZI_INLINE Value trim(Value a) const {
    assert(is_loose(a));
    return halve_range(a, twice_);
  }
  [[nodiscard]] SUNZI_INLINE Value reduce(Value a) const { return trim(a); }

  [[nodiscard]] SUNZI_INLINE Value times(Value a, const Twiddle &w) const {
    assert(is_loose(a));
    return shoup_product(a, w.w, w.quotient, p_);
  }
  // ab < 8p^2, so the high half is below 2p.
  [[nodiscard]] SUNZI_INLINE Value product(Value a, Value b) const {
    assert(is_loose(a + a) && is_loose(b));
    return trim(add_high(p_, a, b) - montgomery_step(add_low(zeros(), a, b)));
  }

  // A product is below 4p^2, so it adds at most p to the high half. That starts below 2p, and Montgomery's step adds p.
  using Sum = SplitSum;
  static constexpr size_t most_summed_products = 13;
  static_assert(most_summed_products + 2 + 1 <= 16, "`finish` halves a range of 16p three times");
  SUNZI_INLINE static Sum start(Value c) { return {c}; }
  [[nodiscard]] SUNZI_INLINE Value finish(const Sum &sum) const {
    return trim(halve_range(halve_range(sum.high() + p_ - montgomery_step(sum.low()), p_ << 3), p_ << 2));
  }

  SUNZI_INLINE static Words lasting_code(Words code) { return code; }
  // A factor is -2^52 w, and the code of v is -(2^52 v mod p)/p mod 2^52, or 1/p times (-2^52 v mod p), less 1.
  [[nodiscard]] SUNZI_INLINE Words times_code(Words code, const Twiddle &factor) const {
    const Words negated = times(twiddle(code).w, factor);
    return add_low(zeros(), halve_range(negated, p_), inverse_) - Words(1);
  }

  // The multiplier ignores what the left shift puts above bit 52.
  [[nodiscard]] SUNZI_INLINE Value cut(Words low, Words high, Words shift) const {
    return shift_right(high, shift + Words(4)) + p_ - montgomery_step(low | shift_left(high, Words(48) - shift));
  }

  template <size_t primes> class Joiner;

private:
  [[nodiscard]] SUNZI_INLINE Words montgomery_step(Words low) const {
    return SUNZI_TIER::montgomery_step(low, p_, inverse_);
  }
  [[nodiscard]] SUNZI_INLINE bool is_loose(Value a) const { return !any_bit(~sign_mask((a >> 1) - twice_)); }

  Words p_, twice_, inverse_;
};

// The coefficient is the sum of t_i M/p_i, less qM. The sum of t_i/p_i is q plus a fraction in [0, 1 - 2^-10], and the
// sum below falls short of it by less than 2^-45.
template <size_t primes> class Field::Joiner {
public:
  SUNZI_INLINE explicit Joiner(const ntt::Family &family) : joining_(family.joinings[primes - 3]) {
    // The divisor holds 2^128 / (2^14 p), less 2^64.
    for (size_t i = 0; i < primes; ++i)
      reciprocals_[i] = (Word{1} << 50) + (family.roots[i].divisor.reciprocal >> 14);
  }

  // Columns come out in [0, 2^60). The last is right modulo 2^52 once the others have carried into it.
  SUNZI_INLINE void operator()(Words (&columns)[primes], Value (&t)[primes]) const {
    Words fractions(Word{1} << (48 - 11));
    SUNZI_UNROLL for (size_t i = 0; i < primes; ++i) {
      fractions = add_high(fractions, t[i], Words(reciprocals_[i]));
      columns[i] = zeros();
    }
    const auto add_product = [&](size_t k, Words a, Word digit) {
      columns[k] = add_low(columns[k], a, Words(digit));
      if (k + 1 < primes)
        columns[k + 1] = add_high(columns[k + 1], a, Words(digit));
    };
    SUNZI_UNROLL for (size_t i = 0; i < primes; ++i) {
      SUNZI_UNROLL for (size_t k = 0; k + 1 < primes; ++k) add_product(k, t[i], joining_.cofactor_digits[i][k]);
    }
    SUNZI_UNROLL for (size_t k = 0; k < primes; ++k) add_product(k, fractions >> 48, joining_.complement_digits[k]);
  }

private:
  ntt::Joining joining_;
  Word reciprocals_[primes];
};

} // namespace sunzi::SUNZI_TIER

// Residues as integers of either sign in doubles. Let U = 2^50 > p.
//
// The product of a and b, for |ab| <= 2Up. h is ab rounded, and one FMA gives ab - h exactly; that is at most 2^47.
// q is h/p rounded to an integer through a reciprocal of relative error e. It is below 2^51, as `rounder` needs. Then
//
//   |ab - qp| <= p/2 + 2^47 + e |ab|,
//
// and each prime has that below 13U/16 (asserted). h - qp is an integer below 2^53, so the second FMA is exact too.
//
//   tight      |a| <= 13U/16        reduce gives p/2 + 1, and cut p/2 + 2^48 + 2^41
//   loose      |a| <= 13U/4
//   twiddle    |w| <= 0.6p          tables hold p/2; the product of two such is below p/2 + 2^45 + e p^2/4
//
// A twiddle times a loose value is at most 1.95Up. A forward radix-4 butterfly reduces one input, so its outputs are
// within p/2 + 3 tight values, or 47U/16. A last radix-2 level makes that 15U/4; such a value is only ever reduced, or
// multiplied by a reduced one, which gives 1.88Up.
#pragma once

#include "fft/ntt/kernels.hpp"
#include "simd/words.hpp"

namespace sunzi::SUNZI_TIER {

consteval bool products_are_tight(const TransformPrimes &family) {
  for (const auto &member : family.members) {
    const auto p = static_cast<double>(member.p);
    // The reciprocal is a multiple of 2^-102, so this is 2^102 e.
    const uint128 one = uint128{1} << 102, nearly = static_cast<uint128>(0x1p102 * (1 / p)) * member.p;
    const uint128 error = nearly > one ? nearly - one : one - nearly;
    // 2^48 is cut's term, and covers the product's 2^47.
    if (member.p >> 50 != 0 || member.p <= Word{13} << 46 ||
        member.p / 2 + (Word{1} << 48) + error / 2 + 2 > Word{13} << 46)
      return false;
  }
  return true;
}
static_assert(products_are_tight(plain_primes) && products_are_tight(weighted_primes));

class Field {
public:
  using Value = Reals;
  using Twiddle = Reals;
  static constexpr unsigned digit_bits = 51, lost_radices = 0;

  SUNZI_INLINE explicit Field(const ntt::Prime &prime)
      : p_{static_cast<double>(static_cast<int64_t>(prime.p)), prime.reciprocal} {}

  SUNZI_INLINE static Value from_word(Words a) { return exact_reals(a); }
  // A tight value is within p.
  [[nodiscard]] SUNZI_INLINE Words to_residue(Value a) const { return SUNZI_TIER::to_residue(a, rounded_words(p_.m)); }

  SUNZI_INLINE static Word encode(Word w, const ntt::Prime &prime) { return bits_of(balanced_real(w, prime.p)); }
  SUNZI_INLINE static Word encode_factor(Word w, const ntt::Prime &prime) { return encode(w, prime); }
  SUNZI_INLINE static Word encode_weight(Word w, const ntt::Prime &prime) { return encode(w, prime); }
  SUNZI_INLINE static Twiddle twiddle(Words code) { return as_reals(code); }

  SUNZI_INLINE static Value add(Value a, Value b) { return a + b; }
  SUNZI_INLINE static Value subtract(Value a, Value b) { return a - b; }
  SUNZI_INLINE static Value trim(Value a) { return a; }
  [[nodiscard]] SUNZI_INLINE Value reduce(Value a) const { return p_.reduce(a); }

  [[nodiscard]] SUNZI_INLINE Value times(Value a, Twiddle w) const {
    assert(within(a * w, 0x1p51 * p_.m));
    return p_.times(a, w);
  }
  [[nodiscard]] SUNZI_INLINE Value product(Value a, Value b) const { return times(a, b); }

  // A product of reduced values is at most (p/2 + 1)^2 < 2^98.
  using Sum = AnchoredSum;
  static constexpr size_t most_summed_products = 8;
  static constexpr double step = 0x1p50, anchor = rounder * step;
  // The products stay where doubles have that step.
  static_assert(most_summed_products * 0x1p98 <= 0x1p51 * step);
  // `low` takes half a step from each, and two tight values: the start, and the upper part's remainder.
  static_assert(most_summed_products * step / 2 + 2 * 0x1p50 <= 0x1p53);
  SUNZI_INLINE static Sum start(Value c) { return {anchor, c}; }
  [[nodiscard]] SUNZI_INLINE Value finish(const Sum &sum) const {
    assert(within(sum.upper - anchor, 0x1p51 * p_.m));
    return p_.reduce(sum, anchor);
  }

  // For tables, which keep the range p/2 however often they are multiplied.
  [[nodiscard]] SUNZI_INLINE Words lasting_code(Words code) const { return as_words(reduce(as_reals(code))); }
  [[nodiscard]] SUNZI_INLINE Words times_code(Words code, Twiddle factor) const {
    return as_words(times(as_reals(code), factor));
  }

  // The high part goes under an exponent that scales it, so it is exact. It is below 2^94, so e adds 2^41 at most.
  [[nodiscard]] SUNZI_INLINE Value cut(Words low, Words high, Words shift) const {
    const Words scale = Words(bits_of(0x1p100)) - (shift << 52);
    return reduce(as_reals(high | scale) - as_reals(scale)) + exact_reals(low);
  }

  template <size_t primes> class Joiner;

private:
  SUNZI_INLINE static bool within(Reals a, Reals bound) {
    return sign_bits(as_words(bound - a) | as_words(bound + a)) == 0;
  }

  RealModulus p_;
};

// The coefficient is the sum of t_i M/p_i, less qM. The sum of t_i/p_i is q plus a fraction in [0, 1 - 2^-10], and
// doubles get it to 2^-49. Taking qp_0 from t_0 leaves it below 3.6U. The digits of M/p_i are balanced, up to 2^50, so
// each product is below 2^102 and splits exactly at 2^51 against a constant.
template <size_t primes> class Field::Joiner {
public:
  SUNZI_INLINE explicit Joiner(const ntt::Family &family) : first_prime_(Field(family.roots[0]).p_.m) {
    for (size_t i = 0; i < primes; ++i) {
      reciprocals_[i] = family.roots[i].reciprocal;
      int64_t carry = 0;
      for (size_t k = 0; k + 1 < primes; ++k) {
        const int64_t digit = carry + static_cast<int64_t>(family.joinings[primes - 3].cofactor_digits[i][k]);
        carry = digit >> (digit_bits - 1) != 0 ? 1 : 0;
        digits_[i][k] = static_cast<double>(digit - (carry << digit_bits));
      }
    }
  }

  // Columns come out in [0, 2^60), but for the last, which is right modulo 2^64 once the others have carried into it.
  SUNZI_INLINE void operator()(Words (&columns)[primes], Value (&t)[primes]) const {
    constexpr double upper = 0x1.8p103;
    constexpr Word loan = Word{1} << 58;
    Reals fractions = 0x1p-11 - 0.5;
    SUNZI_UNROLL for (size_t i = 0; i < primes; ++i) fractions = fma(t[i], reciprocals_[i], fractions);
    t[0] = fnma((fractions + rounder) - rounder, first_prime_, t[0]);

    SUNZI_UNROLL for (size_t k = 0; k < primes; ++k) {
      columns[k] = (k + 1 < primes ? loan - primes * bits_of(rounder) : 0) -
                   (k != 0 ? (loan >> digit_bits) + primes * bits_of(upper) : 0);
    }
    SUNZI_UNROLL for (size_t k = 0; k + 1 < primes; ++k) {
      SUNZI_UNROLL for (size_t i = 0; i < primes; ++i)
          add_halves(columns[k], columns[k + 1], t[i], digits_[i][k], rounder, upper);
    }
  }

private:
  Reals first_prime_, reciprocals_[primes], digits_[primes][primes - 1];
};

} // namespace sunzi::SUNZI_TIER

// Lazy digits in doubles, for the tiers that multiply in doubles. Digits and low parts are signed. A multiplier is kept
// over B, so that one FMA rounds to the high part and another leaves the low one. See recurrences.hpp for the members.
#pragma once

#include "kernels/gentle/rows.hpp"
#include "simd/words.hpp"

namespace sunzi::SUNZI_TIER {

class Digits {
public:
  using Digit = Reals;
  using Multiplier = Reals;

  SUNZI_INLINE explicit Digits(size_t bits)
      : base_(two_to(bits)), unit_(two_to(-bits)), low_rounder_(rounder * two_to(-bits)) {}

  static Word as_multiplier(Word digit, size_t bits) { return bits_of(static_cast<double>(digit) * two_to(-bits)); }
  SUNZI_INLINE static Multiplier multiplier(Words entry) { return as_reals(entry); }
  SUNZI_INLINE static Multiplier difference(Words a, Words b) { return as_reals(a) - as_reals(b); }

  SUNZI_INLINE static Digit from_word(Words a) { return signed_reals(a); }
  SUNZI_INLINE static Words to_word(Digit a) { return rounded_words(a); }

  SUNZI_INLINE static Digit high(Digit a, Multiplier m) { return rounded_product(a, m); }
  SUNZI_INLINE static Digit plus_high(Digit sum, Digit a, Multiplier m) { return sum + high(a, m); }
  [[nodiscard]] SUNZI_INLINE Digit plus_low(Digit sum, Digit a, Multiplier m) const {
    return fma(fms(a, m, high(a, m)), base_, sum);
  }

  // Two roundings leave the low part within B. The carry does not wait for the one before.
  SUNZI_INLINE Digit minus_product(Digit &carry, Digit x, Digit a, Multiplier m) const {
    const Reals d = m * base_, high_rounder = base_ * rounder, above = fnma(a, d, x + high_rounder) - high_rounder;
    const Reals digit = plus_carry(x, carry) - fma(a, d, above);
    carry = above;
    return digit;
  }
  SUNZI_INLINE Digit settle(Digit &carry, Digit x) const {
    const Reals total = plus_carry(x, carry), high_rounder = base_ * rounder;
    carry = total + high_rounder - high_rounder;
    return total - carry;
  }
  // A carry is kept times B.
  [[nodiscard]] SUNZI_INLINE Digit plus_carry(Digit x, Digit carry) const { return fma(carry, unit_, x); }

  SUNZI_INLINE void add_parts(Words &low, Words &high, Digit a, Words entry) const {
    add_halves(low, high, a, as_reals(entry), low_rounder_, rounder);
  }
  SUNZI_INLINE static Word low_bias(size_t bits) { return bits_of(rounder) - (bits << 52); }
  static constexpr Word high_bias = bits_of(rounder);
  SUNZI_INLINE static Words low_sum(Words low) { return low; }

  // m as a word and as a double, 1/m, and the balanced B^j mod m from j = 1.
  static void set_modulus(Word *entries, Word m, const gentle::RowShape &shape) {
    const auto real = static_cast<double>(m);
    entries[0] = m;
    entries[1] = bits_of(real);
    entries[2] = bits_of(1 / real);
    for (Word j = 1, power = 1; j < shape.digits; ++j) {
      power = low_word((uint128{power} << shape.digit_bits) % m);
      entries[j + 2] = bits_of(balanced_real(power, m));
    }
  }

  // An anchored sum with steps of 2^50.
  //   - The digits add up to at most 2^52, and an entry is at most 2^49. So the sum stays within 2^51 steps.
  //   - The quotient is within K L/3 < 2^50.5, so its two roundings leave the remainder within 7m/8.
  template <size_t K, class Entries> SUNZI_INLINE static Words residue(const Digit (&a)[K], Entries entries) {
    constexpr double step = 0x1p50, anchor = rounder * step;
    static_assert(0x1p52 * (gentle::largest_modulus >> 1) <= 0x1p51 * step);
    AnchoredSum sum{anchor, a[0]};
    SUNZI_UNROLL for (size_t j = 1; j < K; ++j) sum.add(a[j], as_reals(entries[j + 2]));
    const RealModulus m{as_reals(entries[1]), as_reals(entries[2])};
    return to_residue(m.reduce(sum.upper - anchor, sum.low), entries[0]);
  }

private:
  Reals base_, unit_, low_rounder_;
};

} // namespace sunzi::SUNZI_TIER

// Lazy digits in words, for the avx512ifma and portable tiers. Digits are not negative. A multiplier is kept at the top
// of the hardware's width, so that the upper half of a product is its high part. See recurrences.hpp for the members.
#pragma once

#include "kernels/gentle/rows.hpp"
#include "simd/words.hpp"

namespace sunzi::SUNZI_TIER {

class Digits {
public:
  using Digit = Words;
  struct Multiplier {
    Words plain, raised;
  };

  SUNZI_INLINE explicit Digits(size_t bits) : bits_(bits), spare_bits_(width - bits), mask_(low_mask(bits)) {}

  static Word as_multiplier(Word digit, size_t bits) { return digit << (width - bits); }
  [[nodiscard]] SUNZI_INLINE Multiplier multiplier(Words entry) const {
    return {shift_right(entry, spare_bits_), entry};
  }
  [[nodiscard]] SUNZI_INLINE Multiplier difference(Words a, Words b) const { return multiplier(a - b); }

  SUNZI_INLINE static Digit from_word(Words a) { return a; }
  SUNZI_INLINE static Words to_word(Digit a) { return a; }

  SUNZI_INLINE static Digit high(Digit a, const Multiplier &m) { return plus_high(zeros(), a, m); }
  SUNZI_INLINE static Digit plus_high(Digit sum, Digit a, const Multiplier &m) { return add_upper(sum, a, m.raised); }

#ifdef SUNZI_TIER_IS_SCALAR
  [[nodiscard]] SUNZI_INLINE Digit plus_low(Digit sum, Digit a, const Multiplier &m) const {
    return sum + (low_word(full_product(a, m.raised)) >> spare_bits_);
  }
  SUNZI_INLINE void add_parts(Words &low, Words &high, Digit a, Words entry) const {
    low = plus_low(low, a, multiplier(entry));
    high = add_upper(high, a, entry);
  }
  SUNZI_INLINE static Words low_sum(Words low) { return low; }
#else
  // A shift would compete with the multiplier for its port.
  [[nodiscard]] SUNZI_INLINE Digit plus_low(Digit sum, Digit a, const Multiplier &m) const {
    return sum + (add_low(zeros(), a, m.plain) & mask_);
  }
  SUNZI_INLINE static void add_parts(Words &low, Words &high, Digit a, Words entry) { add_halves(low, high, a, entry); }
  [[nodiscard]] SUNZI_INLINE Words low_sum(Words low) const { return shift_right(low, spare_bits_); }
#endif
  SUNZI_INLINE static Word low_bias(size_t /*bits*/) { return 0; }
  static constexpr Word high_bias = 0;

  SUNZI_INLINE Digit minus_product(Digit &carry, Digit x, Digit a, const Multiplier &m) const {
    const Digit digit = settle(carry, x - plus_low(zeros(), a, m));
    carry -= high(a, m);
    return digit;
  }
  SUNZI_INLINE Digit settle(Digit &carry, Digit x) const {
    const Words total = x + carry;
    carry = signed_shift_right(total, bits_);
    return total & mask_;
  }
  SUNZI_INLINE static Digit plus_carry(Digit x, Digit carry) { return x + carry; }

  // m, 1/m modulo 2^64, and each 2^width B^j mod m.
  static void set_modulus(Word *entries, Word m, const gentle::RowShape &shape) {
    entries[0] = m;
    entries[1] = word_inverse(m);
    for (size_t j = 0; j < shape.digits; ++j)
      entries[j + 2] = low_word((j == 0 ? uint128{1} << width : uint128{entries[j + 1]} << shape.digit_bits) % m);
  }

  // Montgomery's step. The digits add up to K L <= 2^52 at most, so the upper half of the sum is below m.
  template <size_t K, class Entries> SUNZI_INLINE static Words residue(const Digit (&a)[K], Entries entries) {
    const Words m = entries[0];
#ifdef SUNZI_TIER_IS_SCALAR
    uint128 sum = 0;
    SUNZI_UNROLL for (size_t j = 0; j < K; ++j) sum += full_product(a[j], entries[j + 2]);
    const Words r = high_word(sum) - add_upper(0, low_word(sum) * entries[1], m);
#else
    SplitSum sum;
    SUNZI_UNROLL for (size_t j = 0; j < K; ++j) sum.add(a[j], entries[j + 2]);
    const Words r = sum.high() - montgomery_step(sum.low(), m, entries[1]);
#endif
    return least(r, r + m);
  }

private:
#ifdef SUNZI_TIER_IS_SCALAR
  static constexpr int width = 64;
  SUNZI_INLINE static Words add_upper(Words sum, Words a, Words b) { return sum + high_word(full_product(a, b)); }
#else
  static constexpr int width = 52;
  SUNZI_INLINE static Words add_upper(Words sum, Words a, Words b) { return add_high(sum, a, b); }
#endif

  Words bits_, spare_bits_, mask_;
};

} // namespace sunzi::SUNZI_TIER

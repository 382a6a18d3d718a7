// A batch modulo N, with an integer in each lane. The sum of the factors times their coefficients is up to 2^74 N. The
// same factors times the coefficients over N, to two digits, give that quotient to within 1, and it is taken off as two
// more terms. So there is no division, and what is left is in (-N, N).
#pragma once

#include "kernels/dense/column_sums.hpp"
#include "kernels/extension/vector_weigher.hpp"

namespace sunzi::SUNZI_TIER {

template <class A> class VectorModReconstructor final : public ModReconstructor {
public:
  explicit VectorModReconstructor(const ModTerms &terms)
      : modulus_(terms.modulus.data), weigher_(terms.basis, terms.grouping),
        fractions_(terms.grouping.words + 1, fraction_bits, A::unsigned_burst_terms,
                   [&](mp_limb_t *limbs, size_t term) {
                     const uint128 fraction = terms.fractions[term] >> (128 - fraction_bits);
                     limbs[0] = low_word(fraction);
                     limbs[1] = high_word(fraction);
                     limbs[2] = 0;
                   }),
        sums_(terms.grouping.words + 3, bit_length(modulus_, terms.modulus.size), A::unsigned_burst_terms,
              [&](mp_limb_t *limbs, size_t term) { write_coefficient(limbs, terms, term); }) {}

  [[nodiscard]] size_t scratch_words(size_t /*n*/) const override {
    return fractions_.terms() * batch_grain + sums_.terms() * A::pieces * row +
           greater(sums_.scratch_words(row), fractions_.scratch_words(row));
  }

  Doubts reconstruct(IntegerSlot *xs, const Residues &residues, size_t n, size_t ahead, sunzi_range range,
                     Word *scratch) const override {
    const Doubts doubts = weigher_.weigh(scratch, residues, n, ahead, range, nullptr);
    Word *factors = scratch + fractions_.terms() * batch_grain, *columns = factors + sums_.terms() * A::pieces * row;
    for (size_t k = 0; k < n; k += row) {
      Word *next = factors;
      for (size_t term = 0; term < fractions_.terms(); ++term) {
        SUNZI_UNROLL for (size_t v = 0; v < vectors; ++v)
            ColumnSums<A>::put_factor(next, A::factor(load(scratch + term * batch_grain + k + v * lanes)));
      }
      fractions_.template sum<vectors>(columns, factors);
      SUNZI_UNROLL for (size_t v = 0; v < vectors; ++v) put_multiple(next + v * A::pieces * lanes, columns + v * lanes);
      sums_.template sum<vectors>(columns, factors);
      sums_.template write_integers<vectors>(xs + k, lesser(row, n - k), columns, {}, SUNZI_UNSIGNED, modulus_);
    }
    return doubts;
  }

private:
  static constexpr size_t vectors = panel_vectors<A>, row = vectors * lanes;
  static constexpr int bits = A::digit_bits;
  // Two signed digits hold a fraction. All the factors times what that drops come to less than 1/2.
  static constexpr size_t fraction_bits = 2 * bits - 1;
  static_assert((most_extended_moduli + 1) * 0x1p64 < two_to(fraction_bits - 1));
  // The quotient is cut here, so that either part is a small factor.
  static constexpr int cut_bits = 33;

  static void write_coefficient(mp_limb_t *limbs, const ModTerms &terms, size_t term) {
    const size_t size = terms.modulus.size, words = terms.grouping.words;
    limbs[size] = 0;
    if (term <= words)
      return mpn_copyi(limbs, terms.coefficients + term * size, mp_size(size));
    limbs[size] = -mpn_neg(limbs, terms.modulus.data, mp_size(size));
    if (term == words + 2)
      mpn_lshift(limbs, limbs, mp_size(size + 1), cut_bits);
  }

  // The sum of the fractions, rounded to nearest, as the last two factors. Its point is one bit below the third column.
  // The columns' biases cancel as the carries go up, and the last is shifted out of the word.
  SUNZI_INLINE static void put_multiple(Word *factor, const Word *columns) {
    static_assert(A::column_bias << (bits - cut_bits + 1) == 0);
    const Words first = load(columns) + (A::column_bias >> bits), second = load(columns + row) + (first >> bits);
    const Words third = load(columns + 2 * row) + (second >> bits),
                fourth = A::parts == 3 ? load(columns + 3 * row) : Words(column_start<A>);
    const Words low =
        ((third & low_mask(cut_bits - 1)) << 1) + (((second & low_mask(bits)) + (Word{1} << (bits - 2))) >> (bits - 1));
    const Words high = (third >> (cut_bits - 1)) + (fourth << (bits - cut_bits + 1));
    Word *later = factor + A::pieces * row;
    ColumnSums<A>::put_factor(factor, A::factor(low));
    ColumnSums<A>::put_factor(later, A::factor(high));
  }

  const mp_limb_t *modulus_;
  VectorWeigher<typename A::Modular> weigher_;
  ColumnSums<A> fractions_, sums_;
};

} // namespace sunzi::SUNZI_TIER

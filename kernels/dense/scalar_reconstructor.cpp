// Portable reconstruction: each limb of the result is a dot product of the weighted residues with that limb of the
// cofactors. On the vector tiers it wins for one integer and few moduli.
#include "kernels/dense/cofactors.hpp"
#include "kernels/dense/scalar_sum.hpp"
#include "support/scratch.hpp"

#include <initializer_list>

namespace sunzi::portable {
namespace {

class ScalarReconstructor final : public Reconstructor {
public:
  ScalarReconstructor(const Leaf &leaf, const Grouping &grouping)
      : product_(leaf.product), limbs_(leaf.limbs), packing_(leaf, grouping), table_(table_words(leaf, grouping)) {
    Word *next = table_.data();
    for (size_t w = 0; w < packing_.words(); ++w) {
      const Divisor d = make_divisor(packing_.moduli()[w]);
      for (const Word field : {d.normal, d.reciprocal, d.shift})
        *next++ = field;
      for (size_t i = packing_.first(w); i < packing_.first(w + 1); ++i)
        *next++ = packing_.weight(leaf, w, i) << d.shift;
    }
    const size_t terms = packing_.words() + 1;
    Scratch cofactor(limbs_ + 1);
    for (size_t term = 0; term < terms; ++term) {
      write_cofactor(cofactor.data(), leaf, packing_, term);
      for (size_t j = 0; j < limbs_; ++j)
        next[j * terms + term] = cofactor.data()[j];
    }
    cofactors_ = next;
  }

  static size_t bytes(const Leaf &leaf, const Grouping &grouping) {
    return sizeof(ScalarReconstructor) + Packing::bytes(grouping) + Buffer::bytes(table_words(leaf, grouping));
  }

  [[nodiscard]] size_t scratch_words(size_t /*n*/) const override { return packing_.words() + 1; }

  void reconstruct(IntegerSlot *xs, const Word *residues, size_t stride, size_t n, sunzi_range range,
                   Word *scratch) const override {
    for (size_t k = 0; k < n; ++k) {
      if (packing_.words() == 1)
        xs[k].limbs[0] = shifted_factor(table_.data(), 0, residues + k, stride) >> table_.data()[2];
      else if (packing_.words() <= most_unrolled_words)
        with_constant<2, most_unrolled_words>(
            packing_.words(), [&]<size_t Words>() { sum_terms<Words>(xs[k].limbs, residues + k, stride, scratch); });
      else
        sum_terms<0>(xs[k].limbs, residues + k, stride, scratch);
      xs[k].negative = false;
      if (range != SUNZI_UNSIGNED)
        move_into_range(xs[k], range, product_, limbs_);
    }
  }

private:
  static constexpr size_t divisor_words = 3, most_unrolled_words = 8;

  static size_t table_words(const Leaf &leaf, const Grouping &grouping) {
    return divisor_words * grouping.words + leaf.count + (grouping.words + 1) * leaf.limbs;
  }

  SUNZI_INLINE Word shifted_factor(const Word *row, size_t w, const Word *residues, size_t stride) const {
    const Divisor d{row[0], row[1], row[2]};
    const size_t first = packing_.first(w), members = packing_.first(w + 1) - first;
    if (members == 1)
      return shifted_product(residues[first * stride], row[divisor_words], d);
    ProductSum sum;
    for (size_t i = 0; i < members; ++i)
      sum.add(residues[(first + i) * stride], row[divisor_words + i]);
    return sum.remainder(d);
  }

  // Words is their number, or 0 for any.
  template <size_t Words>
  [[gnu::noinline]] void sum_terms(mp_limb_t *x, const Word *residues, size_t stride, Word *scratch) const {
    const size_t words = Words != 0 ? Words : packing_.words();
    Word few[Words + 1], *factors = Words != 0 ? few : scratch;
    // The sum of t_w / w in units of 2^-64. Each term is short by less than 2, so this start makes it an upper bound,
    // and the result below lies in (-P/4, P).
    uint128 quotient = uint128{2} * words;
    for (size_t w = 0; w < words; ++w) {
      const Word *row = table_.data() + divisor_words * w + packing_.first(w);
      const Word t = shifted_factor(row, w, residues, stride);
      quotient += t + high_word(full_product(t, row[1]));
      factors[w] = t >> row[2];
    }
    factors[words] = high_word(quotient);

    ProductSum sum;
    for (size_t j = 0; j < limbs_; ++j) {
      sum.add(factors, cofactors_ + j * (words + 1), words + 1);
      x[j] = sum.shift_out();
    }
    // With a fraction below 1/4, the result is within P/4 of zero, and its top bit is its sign.
    if (low_word(quotient) >> 62 == 0 && x[limbs_ - 1] >> 63 != 0)
      mpn_add_n(x, x, product_, static_cast<mp_size_t>(limbs_));
  }

  const mp_limb_t *product_;
  size_t limbs_;
  Packing packing_;
  Buffer table_;          // per word its Divisor and its members' weights, as shifted residues; then the cofactors
  const Word *cofactors_; // limb by limb
};

} // namespace

const Factory<Reconstructor> dense_reconstructor{
    [](const Leaf &leaf) { return ScalarReconstructor::bytes(leaf, group_moduli(leaf, UINT64_MAX)); },
    [](const Leaf &leaf) -> Reconstructor * { return new ScalarReconstructor(leaf, group_moduli(leaf, UINT64_MAX)); }};

} // namespace sunzi::portable

// Portable reconstruction: each limb of the result is a dot product of the weighted residues with that limb of the
// cofactors. On the vector tiers it wins for one integer and few moduli.
#include "kernels/dense/scalar_reader.hpp"
#include "support/scratch.hpp"

namespace sunzi::portable {
namespace {

class ScalarReconstructor final : public Reconstructor {
public:
  explicit ScalarReconstructor(const BasisView &basis) : ScalarReconstructor(basis, group_moduli(basis, UINT64_MAX)) {}
  ScalarReconstructor(const BasisView &basis, const Grouping &grouping)
      : product_(basis.product), limbs_(basis.limbs), reader_(basis, grouping, cofactor_words(basis, grouping)) {
    const size_t terms = words() + 1;
    Scratch cofactor(limbs_ + 1);
    for (size_t term = 0; term < terms; ++term) {
      reader_.packing().write_cofactor(cofactor.data(), basis, term);
      for (size_t j = 0; j < limbs_; ++j)
        reader_.spare()[j * terms + term] = cofactor.data()[j];
    }
  }

  static size_t bytes(const BasisView &basis) {
    const Grouping grouping = group_moduli(basis, UINT64_MAX);
    return sizeof(ScalarReconstructor) + ScalarReader::bytes(basis, grouping, cofactor_words(basis, grouping));
  }

  [[nodiscard]] size_t scratch_words(size_t /*n*/) const override { return words() + 1; }

  void reconstruct(IntegerSlot *xs, const Word *residues, size_t stride, size_t n, sunzi_range range,
                   Word *scratch) const override {
    for (size_t k = 0; k < n; ++k) {
      if (words() == 1)
        xs[k].limbs[0] = reader_.first_factor(residues + k, stride);
      else if (words() <= most_unrolled_words)
        with_constant<2, most_unrolled_words>(
            words(), [&]<size_t Words>() { sum_terms<Words>(xs[k].limbs, residues + k, stride, scratch); });
      else
        sum_terms<0>(xs[k].limbs, residues + k, stride, scratch);
      xs[k].negative = false;
      if (range != SUNZI_UNSIGNED)
        move_into_range(xs[k], range, product_, limbs_);
    }
  }

private:
  static constexpr size_t most_unrolled_words = 8;

  static size_t cofactor_words(const BasisView &basis, const Grouping &grouping) {
    return (grouping.words + 1) * basis.limbs;
  }
  [[nodiscard]] SUNZI_INLINE size_t words() const { return reader_.packing().words(); }

  // Words is their number, or 0 for any.
  template <size_t Words>
  [[gnu::noinline]] void sum_terms(mp_limb_t *x, const Word *residues, size_t stride, Word *scratch) const {
    const size_t count = Words != 0 ? Words : words();
    Word few[Words + 1], *factors = Words != 0 ? few : scratch;
    // An upper bound, so the result below lies in (-P/4, P).
    const uint128 quotient = reader_.read(factors, 1, count, residues, stride) + uint128{2} * count;
    factors[count] = high_word(quotient);

    ProductSum sum;
    for (size_t j = 0; j < limbs_; ++j) {
      sum.add(factors, reader_.spare() + j * (count + 1), count + 1);
      x[j] = sum.shift_out();
    }
    // With a fraction below 1/4, the result is within P/4 of zero, and its top bit is its sign.
    if (low_word(quotient) >> 62 == 0 && x[limbs_ - 1] >> 63 != 0)
      mpn_add_n(x, x, product_, static_cast<mp_size_t>(limbs_));
  }

  const mp_limb_t *product_;
  size_t limbs_;
  ScalarReader reader_; // its spare words hold the cofactors, limb by limb
};

} // namespace

constinit const Factory<Reconstructor> dense_reconstructor = factory_of<Reconstructor, ScalarReconstructor>;

constinit const DenseKernels dense_kernels{dense_reducer, dense_reconstructor, dense_reconstructor};

} // namespace sunzi::portable

// Vector reconstruction of a batch, with an integer in each lane: factors times a table of the cofactors' digits. The
// residues are read a burst at a time.
#pragma once

#include "kernels/dense/column_sums.hpp"
#include "kernels/dense/quotient.hpp"
#include "kernels/dense/residue_reader.hpp"

namespace sunzi::SUNZI_TIER {

template <class A> class BatchReconstructor final : public Reconstructor {
public:
  BatchReconstructor(const BasisView &basis, const Grouping &grouping)
      : product_(basis.product), reader_(basis, grouping),
        sums_(grouping.words + 1, bit_length(basis.product, basis.limbs), A::burst_terms,
              [&](mp_limb_t *limbs, size_t term) { reader_.packing().write_cofactor(limbs, basis, term); }) {}

  static size_t bytes(const BasisView &basis, const Grouping &grouping) {
    return sizeof(BatchReconstructor) + ResidueReader<typename A::Modular>::bytes(grouping) +
           ColumnSums<A>::bytes(grouping.words + 1, bit_length(basis.product, basis.limbs));
  }

  [[nodiscard]] size_t scratch_words(size_t /*n*/) const override {
    return sums_.burst_terms() * A::pieces * panel_size + sums_.scratch_words(panel_size);
  }

  void reconstruct(IntegerSlot *xs, const Word *residues, size_t stride, size_t n, sunzi_range range,
                   Word *scratch) const override {
    size_t k = 0;
    for (; k + panel_size <= n; k += panel_size)
      reconstruct_panel(xs + k, WordPanel<panel_vectors<A>, const Word>{residues + k, stride, panel_size}, panel_size,
                        range, scratch);
    for (; k < n; k += lanes)
      reconstruct_panel(xs + k, WordPanel<1, const Word>{residues + k, stride, n - k}, lesser(lanes, n - k), range,
                        scratch);
  }

  void reconstruct_from(IntegerSlot *xs, const Residues &residues, size_t n, sunzi_range range,
                        Word *scratch) const override {
    const size_t whole = n - n % panel_size;
    read_panels<panel_vectors<A>>(residues, whole, n, [&](const auto &panel, size_t k) __attribute__((always_inline)) {
      reconstruct_panel(xs + k, panel, panel_size, range, scratch);
    });
    if (whole < n)
      Reconstructor::reconstruct_from(xs + whole, residues.from(whole), n - whole, range, scratch);
  }

private:
  static constexpr size_t panel_size = panel_vectors<A> * lanes;
  static_assert(batch_grain % panel_size == 0);

  template <class Panel, size_t Vectors = Panel::vectors>
  SUNZI_INLINE void reconstruct_panel(IntegerSlot *xs, const Panel &panel, size_t n, sunzi_range range,
                                      Word *scratch) const {
    Word *factors = scratch, *columns = factors + sums_.burst_terms() * A::pieces * Vectors * lanes;
    sums_.template start<Vectors>(columns);

    Reals estimates[Vectors] = {};
    unsigned doubtful[Vectors] = {};
    for (size_t first = 0; first < sums_.terms(); first += sums_.burst_terms()) {
      const size_t end = first + sums_.burst_size(first), words = reader_.packing().words();
      Word *next = factors;
      for (size_t w = first; w < lesser(end, words); ++w) {
        prefetch_rows(panel, reader_.packing(), w, w + 1);
        reader_.read_rows(panel, w, [&](size_t v, Words factor) {
          add_share(estimates[v], A::value(factor), reader_.words().down(w));
          ColumnSums<A>::put_factor(next, factor);
        });
      }
      for (size_t v = 0; end > words && v < Vectors; ++v)
        ColumnSums<A>::put_factor(next, A::quotient(quotient_for(range, estimates[v], doubtful[v])));
      sums_.template add_burst<Vectors>(columns, first, factors);
    }
    sums_.write_integers(xs, n, columns, doubtful, range, product_);
  }

  const mp_limb_t *product_;
  ResidueReader<typename A::Modular> reader_;
  ColumnSums<A> sums_;
};

} // namespace sunzi::SUNZI_TIER

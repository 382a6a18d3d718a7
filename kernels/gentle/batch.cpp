// Holds the tables for the tier's kernels in conversions.cpp.
#include "kernels/gentle/batch.hpp"

#include "kernels/gentle/tables.hpp"

namespace sunzi::gentle {
namespace {

Deal deal_of(const BasisView &basis) {
  const Prefix all = find_rows(basis.moduli, basis.count);
  assert(all.moduli() == basis.count);
  return {basis.moduli, all.rows, all.shape, 1, all.rows};
}

// All rows as one leaf, with the tables to split them or, given weights, to join them.
struct Batch {
  template <class... Weights>
  explicit Batch(Deal deal, Weights... weights)
      : kernels(kernels_for(deal.shape)), tables(deal, weights...), firsts(std::move(deal.firsts[0])),
        rows(tables.rows(firsts.data())) {}

  const RowKernels &kernels;
  Tables tables;
  std::vector<size_t> firsts;
  Rows rows;
};

class BatchReducer final : public Reducer, Batch {
public:
  explicit BatchReducer(const BasisView &basis) : Batch(deal_of(basis)) {}

  static size_t bytes(const BasisView &basis) {
    const Prefix all = find_rows(basis.moduli, basis.count);
    return sizeof(BatchReducer) + Tables::bytes(all.rows, splitting_entries(all.shape) + 1);
  }
  [[nodiscard]] size_t scratch_words(size_t /*n*/) const override { return kernels.scratch_words(rows, 0); }
  void reduce(Word *residues, size_t stride, const IntegerView *xs, size_t n, Word *scratch) const override {
    kernels.reduce(residues, stride, xs, n, rows, scratch);
  }
};

class BatchReconstructor final : public Reconstructor, Batch {
public:
  explicit BatchReconstructor(const BasisView &basis)
      : Batch(deal_of(basis), basis.weights), digits_(rows.count * rows.shape.digits),
        whole_{basis.product, basis.limbs, digits_.data()} {
    cut_digits(digits_.data(), digits_.size(), rows.shape.digit_bits, {basis.product, basis.limbs});
  }

  static size_t bytes(const BasisView &basis) {
    const Prefix all = find_rows(basis.moduli, basis.count);
    return sizeof(BatchReconstructor) + Tables::bytes(all.rows, joining_entries(all.shape) + 1 + all.shape.digits);
  }
  [[nodiscard]] size_t scratch_words(size_t /*n*/) const override { return kernels.scratch_words(rows, whole_.size); }
  void reconstruct(IntegerSlot *xs, const Word *residues, size_t stride, size_t n, sunzi_range range,
                   Word *scratch) const override {
    kernels.reconstruct(xs, residues, stride, n, range, whole_, rows, scratch);
  }

private:
  std::vector<Word> digits_;
  Whole whole_;
};

} // namespace

constinit const Factory<Reducer> batch_reducer = factory_of<Reducer, BatchReducer>;
constinit const Factory<Reconstructor> batch_reconstructor = factory_of<Reconstructor, BatchReconstructor>;

} // namespace sunzi::gentle

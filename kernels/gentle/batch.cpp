#include "kernels/gentle/batch.hpp"

#include "kernels/gentle/tables.hpp"
#include "support/limbs.hpp"

namespace sunzi::gentle {
namespace {

Deal deal_of(const Leaf &leaf) {
  const Prefix all = find_rows(leaf.moduli, leaf.count);
  assert(all.moduli() == leaf.count);
  return {leaf.moduli, all.rows, all.shape, 1, all.rows};
}

class BatchReducer final : public Reducer {
public:
  explicit BatchReducer(Deal deal)
      : kernels_(kernels_for(deal.shape)), tables_(deal), firsts_(std::move(deal.firsts[0])),
        rows_(tables_.rows(firsts_.data())) {}

  static size_t bytes(const Leaf &leaf) {
    const Prefix all = find_rows(leaf.moduli, leaf.count);
    return sizeof(BatchReducer) + Tables::bytes(all.rows, splitting_entries(all.shape) + 1);
  }

  [[nodiscard]] size_t scratch_words(size_t /*n*/) const override { return kernels_.scratch_words(rows_, 0); }

  void reduce(Word *residues, size_t stride, const IntegerView *xs, size_t n, Word *scratch) const override {
    kernels_.reduce(residues, stride, xs, n, rows_, scratch);
  }

private:
  const RowKernels &kernels_;
  Tables tables_;
  std::vector<size_t> firsts_;
  Rows rows_;
};

class BatchReconstructor final : public Reconstructor {
public:
  BatchReconstructor(Deal deal, const Leaf &leaf)
      : kernels_(kernels_for(deal.shape)), tables_(deal, leaf.weights), firsts_(std::move(deal.firsts[0])),
        rows_(tables_.rows(firsts_.data())), digits_(deal.depth * deal.shape.digits),
        whole_{leaf.product, leaf.limbs, digits_.data()} {
    mpz_t product;
    cut_digits(digits_.data(), digits_.size(), deal.shape.digit_bits,
               mpz_roinit_n(product, leaf.product, mp_size(leaf.limbs)));
  }

  static size_t bytes(const Leaf &leaf) {
    const Prefix all = find_rows(leaf.moduli, leaf.count);
    return sizeof(BatchReconstructor) + Tables::bytes(all.rows, joining_entries(all.shape) + 1 + all.shape.digits);
  }

  [[nodiscard]] size_t scratch_words(size_t /*n*/) const override { return kernels_.scratch_words(rows_, whole_.size); }

  void reconstruct(IntegerSlot *xs, const Word *residues, size_t stride, size_t n, sunzi_range range,
                   Word *scratch) const override {
    kernels_.reconstruct(xs, residues, stride, n, range, whole_, rows_, scratch);
  }

private:
  const RowKernels &kernels_;
  Tables tables_;
  std::vector<size_t> firsts_;
  Rows rows_;
  std::vector<Word> digits_;
  Whole whole_;
};

} // namespace

constinit const Factory<Reducer> batch_reducer{
    BatchReducer::bytes, [](const Leaf &leaf) -> Reducer * { return new BatchReducer(deal_of(leaf)); }};
constinit const Factory<Reconstructor> batch_reconstructor{
    BatchReconstructor::bytes,
    [](const Leaf &leaf) -> Reconstructor * { return new BatchReconstructor(deal_of(leaf), leaf); }};

} // namespace sunzi::gentle

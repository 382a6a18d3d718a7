// The integers of one call share its forest.
#include "kernels/tree/passing.hpp"

#include "kernels/tree/forest.hpp"
#include "kernels/tree/tree.hpp"

#include <algorithm>

namespace sunzi {
namespace {

template <class Converter> class Passing : public Converter {
public:
  Passing(const Leaves &leaves, const Word *weights, const sunzi_options &options)
      : leaves_(leaves), weights_(weights), options_(options) {}

  [[nodiscard]] size_t scratch_words(size_t /*n*/) const override { return 0; }

protected:
  [[nodiscard]] size_t threads() const { return tree_threads(leaves_.plan().leaves * leaves_.plan().limbs, options_); }

  const Leaves &leaves_;
  const Word *weights_;
  const sunzi_options &options_;
};

class PassingReducer final : public Passing<Reducer> {
public:
  using Passing::Passing;

  void reduce(Word *residues, size_t stride, const IntegerView *xs, size_t n, Word * /*scratch*/) const override {
    const Team team(threads());
    const std::span moduli = leaves_.moduli();
    if (are_treeless({xs, n}))
      return divide_by_each(residues, stride, {xs, n}, moduli, team);
    const Forest forest(leaves_, {}, options_, team);
    for (size_t k = 0; k < n; ++k) {
      const LimbVector all = forest.residues_of({xs[k].limbs, xs[k].size}, team);
      for (size_t i = 0; i < moduli.size(); ++i)
        residues[i * stride + k] = xs[k].negative && all[i] != 0 ? moduli[i] - all[i] : all[i];
    }
  }
};

class PassingReconstructor final : public Passing<Reconstructor> {
public:
  using Passing::Passing;

  // Nothing is written before the last allocation.
  void reconstruct(IntegerSlot *xs, const Word *residues, size_t stride, size_t n, sunzi_range range,
                   Word * /*scratch*/) const override {
    const Team team(threads());
    const Forest forest(leaves_, {}, options_, team);
    LimbVector column(leaves_.moduli().size());
    std::vector<LimbVector> sums(n);
    for (size_t k = 0; k < n; ++k) {
      for (size_t i = 0; i < column.size(); ++i)
        column[i] = residues[i * stride + k];
      sums[k] = forest.weighted_sum(column.data(), weights_, team);
    }
    for (size_t k = 0; k < n; ++k)
      finish_sum(xs[k], sums[k].data(), sums[k].size(), range, forest.product());
  }
};

} // namespace

std::unique_ptr<const Reducer> make_passing_reducer(const Leaves &leaves, const sunzi_options &options) {
  return std::make_unique<PassingReducer>(leaves, nullptr, options);
}

std::unique_ptr<const Reconstructor> make_passing_reconstructor(const Leaves &leaves, const Word *weights,
                                                                const sunzi_options &options) {
  return std::make_unique<PassingReconstructor>(leaves, weights, options);
}

} // namespace sunzi

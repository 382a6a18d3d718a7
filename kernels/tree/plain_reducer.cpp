// Divisions go down to the leaves, which then work as under any other tree.
#include "kernels/tree/plain_reducer.hpp"

#include "kernels/binary_tree/division_tree.hpp"

#include <algorithm>

namespace sunzi {
namespace {

class PlainReducer final : public Reducer {
public:
  PlainReducer(const Leaves &leaves, const sunzi_options &options)
      : leaves_(leaves), tree_(leaves.products(), DivisionTree::Reciprocals::kept, options) {}

  [[nodiscard]] size_t scratch_words(size_t /*n*/) const override {
    return leaves_.plan().leaves * leaves_.plan().limbs;
  }

  // A leaf with the product P takes a fraction: the limbs of x/P below the point.
  void reduce(Word *residues, size_t stride, const IntegerView *xs, size_t n, Word *fractions) const override {
    const size_t limbs = leaves_.plan().limbs;
    for (size_t k = 0; k < n; ++k) {
      tree_.descend({xs[k].limbs, xs[k].size}, [&](const DivisionTree::Node &leaf, Limbs rest) {
        LimbVector shifted(limbs + leaf.limbs), quotient(limbs + 1), unused(leaf.limbs);
        tree_.divide(nullptr, &shifted[limbs], rest, leaf);
        tree_.divide(quotient.data(), unused.data(), {shifted.data(), shifted.size()}, leaf);
        std::copy_n(quotient.data(), limbs, fractions + leaf.first * limbs);
      });
      leaves_.descend(residues + k, stride, fractions, xs[k].negative ? 1 : 0, 1, {});
    }
  }

private:
  const Leaves &leaves_;
  DivisionTree tree_;
};

} // namespace

size_t plain_reducer_bytes(const LeafPlan &leaves) {
  return sizeof(PlainReducer) + DivisionTree::bytes(leaves.leaves, leaves.limbs, DivisionTree::Reciprocals::kept);
}

std::unique_ptr<const Reducer> make_plain_reducer(const Leaves &leaves, const sunzi_options &options) {
  sunzi_options uncached = options.serial();
  uncached.memory_budget_bytes = 0;
  return std::make_unique<PlainReducer>(leaves, uncached);
}

} // namespace sunzi

#include "kernels/tree/plain_reducer.hpp"

#include "kernels/mul/division.hpp"
#include "kernels/tree/product_tree.hpp"

#include <algorithm>

namespace sunzi {
namespace {

class PlainReducer final : public Reducer {
public:
  PlainReducer(const Leaves &leaves, const sunzi_options &options) : leaves_(leaves) {
    sunzi_options uncached = options.serial();
    uncached.memory_budget_bytes = 0;
    const std::vector<Limbs> items = leaves.products();
    const Team alone;
    const ProductTree tree(items, 0, uncached, alone);
    nodes_.reserve(tree.nodes().size());
    for (const ProductTree::Node &node : tree.nodes())
      nodes_.push_back({node.first, node.count, node.product.size, std::make_unique<Divider>(node.product, uncached)});
  }

  [[nodiscard]] size_t scratch_words(size_t /*n*/) const override {
    return leaves_.plan().leaves * leaves_.plan().limbs;
  }

  void reduce(Word *residues, size_t stride, const IntegerView *xs, size_t n, Word *scratch) const override {
    for (size_t k = 0; k < n; ++k) {
      descend(0, scratch, {xs[k].limbs, xs[k].size});
      leaves_.descend(residues + k, stride, scratch, xs[k].negative ? 1 : 0, 1, {});
    }
  }

  struct Node {
    size_t first, count, limbs;
    std::unique_ptr<const Divider> divider;
  };

private:
  // A leaf takes a fraction, which is the quotient of one more division.
  void descend(size_t index, mp_limb_t *fractions, Limbs x) const {
    const Node &node = nodes_[index];
    const size_t shift = node.count == 1 ? leaves_.plan().limbs : 0;
    LimbVector remainder(shift + node.limbs);
    node.divider->divide(nullptr, &remainder[shift], x);
    if (node.count == 1) {
      LimbVector quotient(shift + 1), rest(node.limbs);
      node.divider->divide(quotient.data(), rest.data(), {remainder.data(), remainder.size()});
      std::copy_n(quotient.data(), shift, fractions + node.first * shift);
      return;
    }
    descend(index + 1, fractions, trimmed(remainder));
    descend(index + 2 * nodes_[index + 1].count, fractions, trimmed(remainder));
  }

  const Leaves &leaves_;
  std::vector<Node> nodes_; // as in a ProductTree
};

} // namespace

// Each node keeps its product and a reciprocal. A split by length puts an item at most two deeper than its share says.
size_t plain_reducer_bytes(const LeafPlan &leaves) {
  constexpr size_t most_node_bytes = sizeof(PlainReducer::Node) + sizeof(Divider) + 512;
  return sizeof(PlainReducer) +
         leaves.leaves * (2 * most_node_bytes + 16 * leaves.limbs * (bit_length(leaves.leaves) + 3));
}

std::unique_ptr<const Reducer> make_plain_reducer(const Leaves &leaves, const sunzi_options &options) {
  return std::make_unique<PlainReducer>(leaves, options);
}

} // namespace sunzi

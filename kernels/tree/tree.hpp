// Plain remainder and cofactor trees on GMP's products and divisions, above a cut of dense leaves. A batch goes through
// each node together, so that the leaves see batches too. All leaves run in one burst: some CPUs slow down for a while
// after wide vector instructions, and GMP's work between two leaves would pay for that.
#pragma once

#include "kernels/tree/product_tree.hpp"
#include "support/buffer.hpp"

#include <memory>

namespace sunzi {

// The plans at a cut, and the room for their integers, which starts the scratch.
template <class Plan> class Leaves {
public:
  // The tree outlives the leaves.
  Leaves(const ProductTree &tree, LeafSize size, const Factory<Plan> &factory, const uint64_t *weights)
      : tree_(tree), entries_(tree.size()) {
    tree.for_each_leaf(size, [&](size_t node) {
      entries_[node].plan.reset(factory.make(tree.leaf(node, weights)));
      entries_[node].offset = limbs_;
      limbs_ += room(node);
    });
  }

  // What a tree over such leaves takes from the heap.
  static size_t bytes(const ProductTree &tree, LeafSize size, const Factory<Plan> &factory) {
    size_t total = sizeof(Leaves) + 64 + tree.size() * sizeof(Entry);
    tree.for_each_leaf(size, [&](size_t node) { total += factory.bytes(tree.leaf(node, nullptr)); });
    return total;
  }

  [[nodiscard]] bool has(size_t node) const { return entries_[node].plan != nullptr; }

  // Each of n integers has this many limbs at a node, leaf or not. Two children have at most one limb more than their
  // parent, a sum of values one more, and a carry needs the third.
  [[nodiscard]] size_t room(size_t node) const { return tree_[node].product.size() + 3; }
  [[nodiscard]] mp_limb_t *values(uint64_t *scratch, size_t node, size_t n) const {
    return scratch + n * entries_[node].offset;
  }
  [[nodiscard]] size_t all_values_words(size_t n) const { return round_up(n * limbs_, cache_line_words); }

  // Calls visit(node, plan).
  template <class Visit> void for_each(Visit visit) const {
    for (size_t node = 0; node < entries_.size(); ++node)
      if (has(node))
        visit(node, *entries_[node].plan);
  }

  [[nodiscard]] size_t scratch_words(size_t n) const {
    size_t words = 0;
    for_each([&](size_t, const Plan &plan) { words = greater(words, plan.scratch_words(n)); });
    return words;
  }

private:
  struct Entry {
    std::unique_ptr<const Plan> plan;
    size_t offset = 0;
  };

  const ProductTree &tree_;
  std::vector<Entry> entries_; // by node
  size_t limbs_ = 0;
};

// The root is not a leaf.
std::unique_ptr<const Reducer> join_leaves(const ProductTree &tree, Leaves<Reducer> leaves);
std::unique_ptr<const Reconstructor> join_leaves(const ProductTree &tree, Leaves<Reconstructor> leaves);

// How many integers go through a tree together: a panel, unless their scratch would be too large to keep.
inline size_t integers_per_pass(const ProductTree &tree) {
  return tree[ProductTree::root].product.size() <= size_t{1} << 15 ? batch_grain : 1;
}

} // namespace sunzi

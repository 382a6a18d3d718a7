// Picks, for each direction, for one integer and for a batch, the dense kernels and the size of their leaves.
#pragma once

#include "kernels/tree/tree.hpp"
#include "support/options.hpp"

#include <optional>

namespace sunzi {

template <class Plan> struct Cut {
  const Factory<Plan> *factory;
  LeafSize size;
};

// Where a cut is absent, its neighbour serves both uses.
struct Blueprint {
  Cut<Reducer> reduce;
  std::optional<Cut<Reducer>> reduce_one;
  Cut<Reconstructor> reconstruct;
  std::optional<Cut<Reconstructor>> reconstruct_batch;
};

LeafSize finest_leaf(const sunzi_options &options);

// The fastest blueprint whose tables fit the budget beside `held_bytes`. Fails if none does.
Blueprint plan_basis(const ProductTree &tree, Tier tier, const sunzi_options &options, size_t held_bytes);

template <class Plan>
std::unique_ptr<const Plan> build(const ProductTree &tree, const Cut<Plan> &cut, const uint64_t *weights) {
  if (tree[ProductTree::root].fits(cut.size))
    return std::unique_ptr<const Plan>(cut.factory->make(tree.leaf(ProductTree::root, weights)));
  Leaves<Plan> leaves(tree.size());
  tree.for_each_leaf(cut.size, [&](size_t node) { leaves[node].reset(cut.factory->make(tree.leaf(node, weights))); });
  return join_leaves(tree, std::move(leaves));
}

} // namespace sunzi

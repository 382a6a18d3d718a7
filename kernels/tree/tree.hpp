// Plain remainder and cofactor trees on GMP's products and divisions, above a cut of dense leaves. They take a batch
// through each node together, so that the leaves see batches too.
#pragma once

#include "kernels/tree/product_tree.hpp"

namespace sunzi {

// The tree outlives the plan. The root is not a leaf.
std::unique_ptr<const Reducer> join_leaves(const ProductTree &tree, Leaves<Reducer> leaves);
std::unique_ptr<const Reconstructor> join_leaves(const ProductTree &tree, Leaves<Reconstructor> leaves);

// What either takes from the heap, beside the leaves' own tables.
inline size_t joining_bytes(const ProductTree &tree) { return (tree.size() + 16) * sizeof(void *); }

// How many integers go through a tree together: a panel, unless their scratch would be too large to keep.
inline size_t integers_per_pass(const ProductTree &tree) {
  return tree[ProductTree::root].product.size() <= size_t{1} << 15 ? batch_grain : 1;
}

} // namespace sunzi

#include "kernels/basis/planner.hpp"

#include "support/failure.hpp"
#include "tables/thresholds.hpp"

namespace sunzi {
namespace {

template <class Plan> size_t bytes_of(const ProductTree &tree, const Cut<Plan> &cut) {
  size_t bytes = joining_bytes(tree);
  tree.for_each_leaf(cut.size, [&](size_t node) { bytes += cut.factory->bytes(tree.leaf(node, nullptr)); });
  return bytes;
}

template <class Plan> size_t bytes_of(const ProductTree &tree, const std::optional<Cut<Plan>> &cut) {
  return cut ? bytes_of(tree, *cut) : 0;
}

size_t bytes_of(const ProductTree &tree, const Blueprint &b) {
  return bytes_of(tree, b.reduce) + bytes_of(tree, b.reduce_one) + bytes_of(tree, b.reconstruct) +
         bytes_of(tree, b.reconstruct_batch);
}

// Cofactor tables shrink with their leaves. Halves the leaves until the tables fit, unless they get too small to pay.
std::optional<Cut<Reconstructor>> cofactor_cut(const ProductTree &tree, const Factory<Reconstructor> &factory,
                                               size_t limbs, size_t most_bytes, const sunzi_options &options) {
  Cut<Reconstructor> cut{&factory, {limbs, lesser(options.max_leaf_moduli, most_reconstructed_moduli)}};
  for (; cut.size.limbs >= 2 * finest_leaf_limbs; cut.size.limbs /= 2)
    if (bytes_of(tree, cut) <= most_bytes)
      return cut;
  return std::nullopt;
}

Blueprint leanest(const sunzi_options &options) {
  return {{&portable::dense_reducer, finest_leaf(options)},
          std::nullopt,
          {&portable::dense_reconstructor, finest_leaf(options)},
          std::nullopt};
}

Blueprint fastest(const ProductTree &tree, Tier tier, const sunzi_options &options) {
  const DenseKernels &kernels = dense_kernels(tier);
  const Thresholds thresholds = thresholds_of(tier);
  const size_t limbs = tree[ProductTree::root].product.size();
  Blueprint b = leanest(options);
  if (limbs <= thresholds.scalar_reduce_limbs)
    b.reduce_one = b.reduce;
  b.reduce = {&kernels.reducer, {thresholds.reduce_leaf_limbs, options.max_leaf_moduli}};
  if (limbs > thresholds.scalar_reconstruct_limbs)
    b.reconstruct = cofactor_cut(tree, kernels.reconstructor_for_one, thresholds.reconstruct_one_leaf_limbs,
                                 most_cofactor_bytes_for_one, options)
                        .value_or(b.reconstruct);
  if (tier != Tier::portable && integers_per_pass(tree) > 1)
    b.reconstruct_batch = cofactor_cut(tree, kernels.reconstructor_for_batch, thresholds.reconstruct_batch_leaf_limbs,
                                       most_cofactor_bytes_for_batch, options);
  return b;
}

} // namespace

LeafSize finest_leaf(const sunzi_options &options) {
  return {finest_leaf_limbs, lesser(options.max_leaf_moduli, most_reconstructed_moduli)};
}

Blueprint plan_basis(const ProductTree &tree, Tier tier, const sunzi_options &options, size_t held_bytes) {
  const Blueprint lean = leanest(options);
  Blueprint b = tree[ProductTree::root].count == 0 ? lean : fastest(tree, tier, options);
  const auto needed = [&] { return held_bytes + tree.bytes() + bytes_of(tree, b); };
  const auto fits = [&] { return needed() <= options.memory_budget_bytes; };
  if (fits())
    return b;
  b.reconstruct_batch.reset();
  if (fits())
    return b;
  b.reconstruct = lean.reconstruct;
  if (fits())
    return b;
  b = lean;
  if (!fits())
    fail(SUNZI_TOO_LARGE, "the memory budget is %zu bytes; these moduli need at least %zu", options.memory_budget_bytes,
         needed());
  return b;
}

} // namespace sunzi

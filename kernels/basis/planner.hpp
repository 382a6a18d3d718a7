// Picks, for each direction, for one integer and for a batch, a dense kernel, a gentle one or a tree.
#pragma once

#include "kernels/dense/dense.hpp"
#include "kernels/tree/lanes/costs.hpp"
#include "kernels/tree/planner.hpp"

#include <memory>

namespace sunzi {

// Null stands for a tree.
template <class Plan> struct Ways {
  const Factory<Plan> *for_one = nullptr, *for_batch = nullptr;
};

struct Blueprint {
  Ways<Reducer> reduce;
  Ways<Reconstructor> reconstruct;
  std::unique_ptr<const TreePlan> tree, batch_tree; // without the second, batches take the first
  size_t bytes = 0;                                 // once every table is built

  // Or gentle: anything but a tree.
  [[nodiscard]] bool is_dense(LaneJob job) const {
    const auto of = [job](const auto &ways) { return (job.batch ? ways.for_batch : ways.for_one) != nullptr; };
    return job.reducing ? of(reduce) : of(reconstruct);
  }
};

// Whether the options leave the kind of tree, if any, to the planner.
inline bool is_unforced(const sunzi_options &options) {
  return options.strategy == SUNZI_STRATEGY_AUTO && options.arity == 0;
}

// Whether any dense kernel is worth a look. If so, planning needs the product of the moduli.
bool may_be_dense(const Lengths &lengths, const ConversionThresholds &thresholds, const sunzi_options &options);

// The fastest blueprint whose tables fit the budget beside `held_bytes`. Fails if none does. `all` has a product if
// may_be_dense.
Blueprint plan_basis(const Leaf &all, const Lengths &lengths, Tier tier, const ConversionThresholds &thresholds,
                     const sunzi_options &options, size_t held_bytes);

} // namespace sunzi

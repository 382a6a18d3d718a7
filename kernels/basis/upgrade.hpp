// When a basis moves a kind of call from its first route to a lane tree: once the tables will pay for themselves.
#pragma once

#include "kernels/tree/lanes/planner.hpp"
#include "support/lazy.hpp"

namespace sunzi {

// A lane tree, if one clearly beats the first route.
struct UpgradePlan {
  std::optional<LanePlan> tree;
  RouteCost first, lanes;
  size_t least_limbs; // shorter integers, on average, are reduced faster by the first route
};

// `first` is a dense kernel if `is_dense`.
UpgradePlan plan_upgrade(const LaneProblem &problem, RouteCost first, bool is_dense, const LaneCosts &costs,
                         size_t budget_bytes);

// So many integers, with the first route's tables if they are still to be built, take long enough that planning is not
// felt.
size_t integers_before_planning(RouteCost first, bool first_is_built);

// Whether to build the tree for a call on n integers, after `past` others by the first route.
bool pays_now(const UpgradePlan &plan, bool first_is_built, size_t past, size_t n);

} // namespace sunzi

#include "kernels/basis/upgrade.hpp"

namespace sunzi {

UpgradePlan plan_upgrade(const LaneProblem &problem, RouteCost first, bool is_dense, const LaneCosts &costs,
                         size_t budget_bytes) {
  const std::optional<LanePlan> tree = plan_lane_tree(problem, costs, budget_bytes);
  const RouteCost lanes = tree ? cost_of(tree->work, costs) : first;
  if (lanes.each > most_upgraded_cost * first.each)
    return {std::nullopt, first, first, 0};
  // A dense kernel's time follows the length of the integer. Of the tree's, only a part does.
  const double ratio = lanes.each / first.each, fixed = ratio * lane_fixed_share;
  const double even_length = is_dense ? fixed / (1 - (ratio - fixed)) : 0;
  return {tree, first, lanes, static_cast<size_t>(even_length * static_cast<double>(problem.all.limbs))};
}

size_t integers_before_planning(RouteCost first, bool first_is_built) {
  const double left = least_planned_picoseconds - (first_is_built ? 0 : first.setup);
  return static_cast<size_t>(std::fmax(0, left / first.each));
}

// Either this call alone repays the tables, or those so far would have, and the future is taken to be as long.
bool pays_now(const UpgradePlan &plan, bool first_is_built, size_t past, size_t n) {
  const double saving = plan.first.each - plan.lanes.each;
  const double extra = plan.lanes.setup - (first_is_built ? 0 : plan.first.setup);
  return static_cast<double>(past < least_past_integers ? n : greater(n, past)) * saving >= extra;
}

} // namespace sunzi

// The routes of a basis to its lane trees, and the count of calls that decides when to build them.
#include "kernels/basis/basis.hpp"
#include "kernels/gentle/batch.hpp"
#include "kernels/tree/costs.hpp"
#include "kernels/tree/lanes/tree.hpp"

namespace sunzi {

LaneWork PlannedBasis::first_work(LaneJob job) const {
  const bool gentle = job.batch && blueprint_.reduce.for_batch == &gentle::batch_reducer;
  return gentle ? gentle_batch_work(rows_, job.reducing) : dense_work(as_leaf(), job, thresholds_.lanes);
}

RouteCost PlannedBasis::first_cost(LaneJob job) const {
  if (blueprint_.is_dense(job))
    return cost_of(first_work(job), thresholds_.lanes);
  const TreePlan &tree = job.batch && blueprint_.batch_tree ? *blueprint_.batch_tree : *blueprint_.tree;
  const double threads = job.batch ? 1 : CostModel::real(tree_threads(limbs(), options_));
  const size_t bytes = tree.trunk_bytes + (job.reducing ? tree.reducing_bytes : tree.reconstructing_bytes);
  return {tree.cost / (1 + threads), CostModel::real(bytes) * CostModel{thresholds_.tree, 1}.built_byte()};
}

UpgradePlan PlannedBasis::upgrade_for(LaneJob job) const {
  if (!may_upgrade_)
    return {};
  const size_t budget_bytes = (options_.memory_budget_bytes - blueprint_.bytes - upgrade_plan_bytes) / upgrades;
  return plan_upgrade(lane_problem(job), first_cost(job), blueprint_.is_dense(job), thresholds_.lanes, budget_bytes);
}

template <class Plan> std::unique_ptr<const Route<Plan>> PlannedBasis::make_lane_route(const LanePlan &plan) const {
  auto route = std::make_unique<Route<Plan>>();
  if constexpr (std::is_same_v<Plan, Reducer>)
    route->owned = make_lane_reducer(as_leaf(), plan, options_);
  else
    route->owned = make_lane_reconstructor(as_leaf(), plan, options_);
  route->plan = route->owned.get();
  route->run = plan.job.batch ? most_integers_per_run : 1;
  route->threads = plan.job.batch ? options_.threads : 1;
  route->scratch_words = route->owned ? route->plan->scratch_words(route->run) : 0;
  route->bytes = route->owned ? lane_tree_bytes(as_leaf(), plan) : sizeof(Route<Plan>);
  return route;
}

template <class Plan>
const Route<Plan> *PlannedBasis::upgraded(const Routes<Plan> &routes, size_t n, size_t total_limbs) const {
  const LaneJob job{std::is_same_v<Plan, Reducer>, n >= least_batch_integers};
  const UpgradePlan *plan = routes.upgrade[job.batch].peek();
  if (plan != nullptr && (!plan->tree || total_limbs < n * plan->least_limbs))
    return nullptr;
  const Route<Plan> *route = routes.lanes[job.batch].peek();
  if (route == nullptr) {
    // Work counts in integers as long as the product.
    const size_t past = routes.past_limbs[job.batch].fetch_add(total_limbs, std::memory_order_relaxed) / limbs();
    const size_t now = greater(total_limbs / limbs(), 1);
    // A dense reducer serves both kinds of call.
    const bool first_is_built =
        routes.first[job.batch].peek() != nullptr || (job.reducing && blueprint_.reduce.for_one != nullptr);
    if (plan == nullptr) {
      std::atomic<size_t> &planned_from = routes.planned_from[job.batch];
      if (past + now >= planned_from.load(std::memory_order_relaxed))
        planned_from.store(integers_before_planning(first_cost(job), first_is_built), std::memory_order_relaxed);
      if (past + now < planned_from.load(std::memory_order_relaxed))
        return nullptr;
    }
    try {
      plan = &routes.upgrade[job.batch].get(moduli_.size(),
                                            [&] { return std::make_unique<UpgradePlan>(upgrade_for(job)); });
      if (!plan->tree || total_limbs < n * plan->least_limbs || !pays_now(*plan, first_is_built, past, now))
        return nullptr;
      route = &routes.lanes[job.batch].get(moduli_.size(), [&] { return make_lane_route<Plan>(*plan->tree); });
    } catch (const std::bad_alloc &) {
      // With a first route the call can do without, and the next attempt has to be earned again.
      if (!first_is_built)
        throw;
      routes.past_limbs[job.batch].store(0, std::memory_order_relaxed);
      return nullptr;
    }
  }
  return route->plan != nullptr ? route : nullptr;
}

template const Route<Reducer> *PlannedBasis::upgraded(const Routes<Reducer> &, size_t, size_t) const;
template const Route<Reconstructor> *PlannedBasis::upgraded(const Routes<Reconstructor> &, size_t, size_t) const;

} // namespace sunzi

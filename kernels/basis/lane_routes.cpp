// When a kind of call moves from its first route to a lane tree. It is a choice between renting and buying: the first
// route costs more for each integer, and the tree's tables cost once. So the calls are counted until the tables would
// have paid.
#include "kernels/basis/basis.hpp"
#include "kernels/gentle/batch.hpp"
#include "kernels/tree/lanes/tree.hpp"
#include "kernels/tree/work.hpp"

namespace sunzi {

namespace {

// So many integers, with the first route's tables if they are still to be built, take long enough that planning is not
// felt.
size_t integers_before_planning(costs::RouteCost first, bool first_is_built) {
  const double left = costs::least_planned_ps - (first_is_built ? 0 : first.setup_ps);
  return static_cast<size_t>(std::fmax(0, left / first.each_ps));
}

// Whether to build the tree for a call on n integers, after `past` others.
// Either this call alone repays the tables, or those so far would have, and the future is taken to be as long.
bool pays_now(const UpgradePlan &plan, bool first_is_built, size_t past, size_t n) {
  const double saving = plan.first.each_ps - plan.lanes.each_ps;
  const double extra = plan.lanes.setup_ps - (first_is_built ? 0 : plan.first.setup_ps);
  return real(past < costs::least_past_integers ? n : greater(n, past)) * saving >= extra;
}

} // namespace

LaneWork PlannedBasis::first_work(LaneJob job) const {
  const bool gentle = job.batch && plan_.reduce.for_batch == &gentle::batch_reducer;
  return gentle ? gentle_batch_work(rows_, job.reducing) : dense_work(view(), job);
}

costs::RouteCost PlannedBasis::first_cost(LaneJob job) const {
  if (plan_.is_dense(job))
    return costs::cost_of(first_work(job));
  const TreePlan &tree = job.batch && plan_.batch_tree ? *plan_.batch_tree : *plan_.tree;
  const double threads = job.batch ? 1 : real(tree_threads(limbs(), options_));
  const size_t bytes = tree.trunk_bytes + (job.reducing ? tree.reducing_bytes : tree.reconstructing_bytes);
  // The cost is for both directions, so one takes half of it. Each further thread counts for half as much as the first.
  return {tree.cost_ps / (1 + threads), real(bytes) * built_byte_ps()};
}

UpgradePlan PlannedBasis::upgrade_for(LaneJob job) const {
  if (!may_upgrade_)
    return {};
  const size_t budget_bytes = (options_.memory_budget_bytes - plan_.bytes - upgrade_plan_bytes) / upgrades;
  const costs::RouteCost first = first_cost(job);
  const std::optional<LanePlan> tree = plan_lane_tree(lane_problem(job), budget_bytes);
  const costs::RouteCost lanes = tree ? costs::cost_of(tree->work) : first;
  if (lanes.each_ps > costs::most_upgraded_share * first.each_ps)
    return {std::nullopt, first, first, 0};
  // A dense kernel's time follows the length of the integer. Of the tree's, only a part does.
  const double ratio = lanes.each_ps / first.each_ps, fixed = ratio * costs::lane_fixed_share;
  const double even_length = plan_.is_dense(job) ? fixed / (1 - (ratio - fixed)) : 0;
  return {tree, first, lanes, static_cast<size_t>(even_length * real(limbs()))};
}

template <class Converter> const UpgradePlan &PlannedBasis::upgrade_plan(bool batch) const {
  return routes<Converter>().upgrade[batch].get(
      moduli_.size(), [&] { return std::make_unique<UpgradePlan>(upgrade_for({is_reducer<Converter>, batch})); });
}

template <class Converter> const Route<Converter> &PlannedBasis::lane_route(const LanePlan &plan) const {
  return routes<Converter>().lanes[plan.job.batch].get(moduli_.size(), [&] {
    auto route = std::make_unique<Route<Converter>>();
    if constexpr (is_reducer<Converter>)
      route->owned = make_lane_reducer(view(), plan, options_);
    else
      route->owned = make_lane_reconstructor(view(), plan, options_);
    route->converter = route->owned.get();
    route->run = plan.job.batch ? most_integers_per_run : 1;
    route->threads = plan.job.batch ? options_.threads : 1;
    route->scratch_words = route->owned ? route->converter->scratch_words(route->run) : 0;
    route->bytes = route->owned ? lane_tree_bytes(view(), plan) : sizeof(Route<Converter>);
    return route;
  });
}

// Short integers stay on a dense first route, and a lane tree whose tables are refused leaves all of them there.
template <class Converter> void PlannedBasis::prepare(bool batch) const {
  const UpgradePlan *plan = may_upgrade_ ? &upgrade_plan<Converter>(batch) : nullptr;
  if (plan == nullptr || !plan->tree || lane_route<Converter>(*plan->tree).converter == nullptr ||
      (is_reducer<Converter> && plan->least_limbs != 0))
    static_cast<void>(first_route<Converter>(batch));
}

template <class Converter> const Route<Converter> *PlannedBasis::upgraded(size_t n, size_t total_limbs) const {
  const Routes<Converter> &routes = this->routes<Converter>();
  const LaneJob job{is_reducer<Converter>, n >= costs::least_batch_integers};
  const UpgradePlan *plan = routes.upgrade[job.batch].peek();
  if (plan != nullptr && (!plan->tree || total_limbs < n * plan->least_limbs))
    return nullptr;
  const Route<Converter> *route = routes.lanes[job.batch].peek();
  if (route == nullptr) {
    // Work counts in integers as long as the product.
    const size_t past = routes.past_limbs[job.batch].fetch_add(total_limbs, std::memory_order_relaxed) / limbs();
    const size_t now = greater(total_limbs / limbs(), 1);
    // A dense reducer serves both kinds of call.
    const bool first_is_built =
        routes.first[job.batch].peek() != nullptr || (job.reducing && plan_.reduce.for_one != nullptr);
    if (plan == nullptr) {
      std::atomic<size_t> &planned_from = routes.planned_from[job.batch];
      if (past + now >= planned_from.load(std::memory_order_relaxed))
        planned_from.store(integers_before_planning(first_cost(job), first_is_built), std::memory_order_relaxed);
      if (past + now < planned_from.load(std::memory_order_relaxed))
        return nullptr;
    }
    try {
      plan = &upgrade_plan<Converter>(job.batch);
      if (!plan->tree || total_limbs < n * plan->least_limbs || !pays_now(*plan, first_is_built, past, now))
        return nullptr;
      route = &lane_route<Converter>(*plan->tree);
    } catch (const std::bad_alloc &) {
      // With a first route the call can do without, and the next attempt has to be earned again.
      if (!first_is_built)
        throw;
      routes.past_limbs[job.batch].store(0, std::memory_order_relaxed);
      return nullptr;
    }
  }
  return route->converter != nullptr ? route : nullptr;
}

template void PlannedBasis::prepare<Reducer>(bool) const;
template void PlannedBasis::prepare<Reconstructor>(bool) const;
template const Route<Reducer> *PlannedBasis::upgraded(size_t, size_t) const;
template const Route<Reconstructor> *PlannedBasis::upgraded(size_t, size_t) const;

} // namespace sunzi

// Checked moduli, with the plans for both directions. Each table is built when a call first needs it.
//
// A kind of call starts on a first route, which is quick to set up. It moves to a lane tree once that pays.
#pragma once

#include "kernels/basis/planner.hpp"
#include "kernels/basis/upgrade.hpp"
#include "kernels/tree/tree.hpp"

namespace sunzi {

constexpr size_t most_integers_per_run = 4 * batch_grain, most_direct_scratch_words = 32;

// Callers hand their integers to the plan in runs of at most `run`, and may share the runs among `threads`.
template <class Plan> struct Route {
  std::unique_ptr<const Plan> owned; // unless another route has it
  const Plan *plan;
  size_t run, scratch_words, threads;
  size_t bytes; // of a plain tree or a lane tree
  bool is_direct;
};

// A basis plans one upgrade for each direction, for one integer and for a batch.
constexpr size_t upgrades = 4, upgrade_plan_bytes = upgrades * sizeof(UpgradePlan);

struct SharedFactor : Failure {
  size_t first = 0, second = 0; // among the moduli
};

class PlannedBasis {
public:
  // The caller holds a NearestRounding. Fails for a zero modulus or a shared factor.
  PlannedBasis(std::vector<Word> moduli, Tier tier, const ConversionThresholds &thresholds,
               const sunzi_options &options);

  [[nodiscard]] std::span<const Word> moduli() const { return moduli_; }
  [[nodiscard]] mpz_srcptr product() const { return product_view_; }
  // (M/m_i)^-1 mod m_i.
  [[nodiscard]] const Word *weights() const { return weights_.data(); }
  [[nodiscard]] size_t limbs() const { return product_.size(); }
  [[nodiscard]] const sunzi_options &options() const { return options_; }
  [[nodiscard]] const Blueprint &blueprint() const { return blueprint_; }
  // Of the tables built so far, at most.
  [[nodiscard]] size_t bytes() const;

  // The way to convert n integers, which count towards a lane tree. total_limbs() is the sum of their lengths. The
  // caller holds a NearestRounding. Throws std::bad_alloc.
  template <class TotalLimbs>
  [[nodiscard]] SUNZI_INLINE const Route<Reducer> &reducer(size_t n, TotalLimbs total_limbs) const {
    const Route<Reducer> *lanes = may_upgrade_ ? upgraded(reducers_, n, total_limbs()) : nullptr;
    return lanes != nullptr ? *lanes : first_reducer(n >= least_batch_integers && batch_reducer_pays(n));
  }
  [[nodiscard]] SUNZI_INLINE const Route<Reconstructor> &reconstructor(size_t n) const {
    const Route<Reconstructor> *lanes = may_upgrade_ ? upgraded(reconstructors_, n, n * limbs()) : nullptr;
    return lanes != nullptr ? *lanes : first_reconstructor(n >= least_batch_integers);
  }
  [[nodiscard]] SUNZI_INLINE const Route<Reducer> &first_reducer(bool batch) const {
    return first_route(blueprint_.reduce, reducers_, batch);
  }
  [[nodiscard]] SUNZI_INLINE const Route<Reconstructor> &first_reconstructor(bool batch) const {
    return first_route(blueprint_.reconstruct, reconstructors_, batch);
  }

  [[nodiscard]] bool may_upgrade() const { return may_upgrade_; }
  // What a kind of call would move to. Allocates nothing. The caller holds a NearestRounding.
  [[nodiscard]] UpgradePlan upgrade_for(LaneJob job) const;
  [[nodiscard]] LaneProblem lane_problem(LaneJob job) const {
    return {as_leaf(), rows_, job, options_.max_leaf_moduli};
  }
  // Of a first route that is no tree.
  [[nodiscard]] LaneWork first_work(LaneJob job) const;
  [[nodiscard]] Leaf as_leaf() const {
    return {moduli_.data(), moduli_.size(), product_.empty() ? nullptr : product_.data(), limbs(), weights_.data()};
  }

  // For one integer on a few moduli, where the way to a route would cost as much as the arithmetic: kernels that need
  // no rounding mode, and at most most_direct_scratch_words. Null if there is none, or until it is built.
  [[nodiscard]] SUNZI_INLINE const Reducer *direct_reducer() const { return direct(reducers_); }
  [[nodiscard]] SUNZI_INLINE const Reconstructor *direct_reconstructor() const { return direct(reconstructors_); }

  // |x| < 2^64 modulo the only modulus, where even those would.
  [[nodiscard]] Word reduce_word(Word magnitude, bool negative) const {
    assert(moduli_.size() == 1);
    const Word r = shifted_remainder(full_product(magnitude, Word{1} << first_.shift), first_);
    return (negative && r != 0 ? first_.normal - r : r) >> first_.shift;
  }

private:
  // Each array is for one integer, then for a batch.
  template <class Plan> struct Routes {
    Lazy<Route<Plan>> first[2];
    Lazy<UpgradePlan> upgrade[2];
    Lazy<Route<Plan>> lanes[2]; // has no plan if the tree's tables were refused
    mutable std::atomic<size_t> past_limbs[2] = {};
    mutable std::atomic<size_t> planned_from[2] = {}; // integers, as last worked out
  };

  template <class Plan> SUNZI_INLINE static const Plan *direct(const Routes<Plan> &routes) {
    const Route<Plan> *route = routes.first[0].peek();
    return route != nullptr && route->is_direct ? route->plan : nullptr;
  }
  template <class Plan>
  SUNZI_INLINE const Route<Plan> &first_route(const Ways<Plan> &ways, const Routes<Plan> &routes, bool batch) const {
    return routes.first[batch].get(moduli_.size(), [&, batch] { return make_route(ways, routes.first[0], batch); });
  }
  template <class Plan>
  std::unique_ptr<const Route<Plan>> make_route(const Ways<Plan> &ways, const Lazy<Route<Plan>> &for_one,
                                                bool batch) const;
  // A direct reducer is there from the start, and takes the first few integers of batches too.
  [[nodiscard]] SUNZI_INLINE bool batch_reducer_pays(size_t n) const {
    return reducers_.first[1].peek() != nullptr || direct_reducer() == nullptr ||
           reducers_.past_limbs[1].fetch_add(n * limbs(), std::memory_order_relaxed) / limbs() + n >=
               least_past_integers;
  }
  // Null where the first route serves.
  template <class Plan> const Route<Plan> *upgraded(const Routes<Plan> &routes, size_t n, size_t total_limbs) const;
  template <class Plan> std::unique_ptr<const Route<Plan>> make_lane_route(const LanePlan &plan) const;
  [[nodiscard]] RouteCost first_cost(LaneJob job) const;
  [[nodiscard]] const Tree &tree(bool batch) const;
  void find_weights(LimbVector cofactor_sum);

  std::vector<Word> moduli_, weights_;
  Divisor first_;
  sunzi_options options_;
  LimbVector product_;
  mpz_t product_view_;
  size_t held_bytes_;
  Blueprint blueprint_;
  gentle::Prefix rows_;
  const ConversionThresholds thresholds_;
  bool may_upgrade_ = false;
  Lazy<Leaves> leaves_;
  Lazy<Tree> trees_[2]; // for one integer, then for a batch
  Routes<Reducer> reducers_;
  Routes<Reconstructor> reconstructors_;
};

} // namespace sunzi

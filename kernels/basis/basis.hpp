// Checked moduli, with a route for each kind of call: reducing or reconstructing, one integer or a batch. A route's
// tables are built when a call first needs them.
//
// Each kind starts on a first route, which is quick to set up: a dense or gentle kernel, or a planned tree. It moves to
// a lane tree once the calls so far suggest that its tables will pay. A long planned tree waits for that too.
//
//   basis.cpp            checks the moduli, plans, and finds the weights
//   passing_routes.cpp   serves the calls before a planned tree is built
//   first_routes.cpp     builds the first routes
//   lane_routes.cpp      counts the calls, and builds the lane trees
#pragma once

#include "costs/crossovers.hpp"
#include "kernels/basis/planner.hpp"
#include "kernels/tree/lanes/planner.hpp"
#include "kernels/tree/tree.hpp"

#include <tuple>

namespace sunzi {

constexpr size_t most_integers_per_run = 4 * batch_grain, most_direct_scratch_words = 32;

// A batch goes in runs of at most `run` integers, which `threads` may share.
struct Runs {
  size_t run, scratch_words, threads;
};

// A converter, and how to call it.
template <class Converter> struct Route : Runs {
  std::unique_ptr<const Converter> owned; // unless another route has it
  const Converter *converter;
  size_t bytes;   // of a plain tree or a lane tree
  bool is_direct; // as PlannedBasis::direct says
};

// A lane tree, if one clearly beats the first route.
struct UpgradePlan {
  std::optional<LanePlan> tree;
  costs::RouteCost first, lanes;
  size_t least_limbs; // shorter integers, on average, are reduced faster by the first route
};

// A basis plans one upgrade for each direction, for one integer and for a batch.
constexpr size_t upgrades = 4, upgrade_plan_bytes = upgrades * sizeof(UpgradePlan);

class PlannedBasis {
public:
  // The caller holds a NearestRounding. Fails for a zero modulus or a shared factor.
  PlannedBasis(std::vector<Word> moduli, const sunzi_options &options);

  [[nodiscard]] std::span<const Word> moduli() const { return moduli_; }
  [[nodiscard]] mpz_srcptr product() const { return product_view_; }
  // (M/m_i)^-1 mod m_i.
  [[nodiscard]] const Word *weights() const { return weights_.data(); }
  [[nodiscard]] size_t limbs() const { return product_.size(); }
  [[nodiscard]] const sunzi_options &options() const { return options_; }
  [[nodiscard]] const BasisPlan &plan() const { return plan_; }
  // Of the tables built so far, at most.
  [[nodiscard]] size_t bytes() const;

  // The way to convert n integers, which count towards a lane tree. total_limbs() is the sum of their lengths. The
  // caller holds a NearestRounding. Throws std::bad_alloc.
  template <class Converter, class TotalLimbs>
  [[nodiscard]] SUNZI_INLINE const Route<Converter> &route(size_t n, TotalLimbs total_limbs) const {
    if (const Route<Converter> *early = may_pass_ ? passing<Converter>(n) : nullptr)
      return *early;
    const Route<Converter> *lanes = may_upgrade_ ? upgraded<Converter>(n, total_limbs()) : nullptr;
    return lanes != nullptr ? *lanes
                            : first_route<Converter>(n >= costs::least_batch_integers &&
                                                     (!is_reducer<Converter> || batch_reducer_pays(n)));
  }
  template <class Converter> [[nodiscard]] SUNZI_INLINE const Route<Converter> &first_route(bool batch) const {
    return routes<Converter>().first[batch].get(moduli_.size(), [=, this] { return make_route<Converter>(batch); });
  }

  // Builds the route that steady use would earn. The caller holds a NearestRounding. Throws std::bad_alloc.
  template <class Converter> void prepare(bool batch) const;

  [[nodiscard]] bool may_upgrade() const { return may_upgrade_; }
  // What a kind of call would move to. Allocates nothing. The caller holds a NearestRounding.
  [[nodiscard]] UpgradePlan upgrade_for(LaneJob job) const;
  [[nodiscard]] LaneProblem lane_problem(LaneJob job) const { return {view(), rows_, job, options_.max_leaf_moduli}; }
  // Of a first route that is no tree.
  [[nodiscard]] LaneWork first_work(LaneJob job) const;
  [[nodiscard]] BasisView view() const {
    return {moduli_.data(), moduli_.size(), product_.empty() ? nullptr : product_.data(), limbs(), weights_.data()};
  }

  // For one integer on a few moduli, where the way to a route would cost as much as the arithmetic: kernels that need
  // no rounding mode, and at most most_direct_scratch_words. Null if there is none, or until it is built.
  template <class Converter> [[nodiscard]] SUNZI_INLINE const Converter *direct() const {
    const Route<Converter> *first = routes<Converter>().first[0].peek();
    return first != nullptr && first->is_direct ? first->converter : nullptr;
  }

  // |x| < 2^64 modulo the only modulus, where even those would.
  [[nodiscard]] Word reduce_word(Word magnitude, bool negative) const {
    assert(moduli_.size() == 1);
    const Word r = shifted_remainder(full_product(magnitude, Word{1} << first_.shift), first_);
    return (negative && r != 0 ? first_.normal - r : r) >> first_.shift;
  }

private:
  // Each array is for one integer, then for a batch.
  template <class Converter> struct Routes {
    Lazy<Route<Converter>> first[2], lanes[2]; // the second has no converter if the tree's tables were refused
    Lazy<UpgradePlan> upgrade[2];
    Lazy<Route<Converter>> passing; // for both
    mutable std::atomic<size_t> passed_integers = 0;
    mutable std::atomic<size_t> past_limbs[2] = {};
    mutable std::atomic<size_t> planned_from[2] = {}; // integers, as last worked out
  };

  template <class Converter> [[nodiscard]] SUNZI_INLINE const Routes<Converter> &routes() const {
    return std::get<Routes<Converter>>(routes_);
  }
  template <class Converter> [[nodiscard]] std::unique_ptr<const Route<Converter>> make_route(bool batch) const;
  // A direct reducer is there from the start, and takes the first few integers of batches too.
  [[nodiscard]] SUNZI_INLINE bool batch_reducer_pays(size_t n) const {
    const Routes<Reducer> &all = routes<Reducer>();
    return all.first[1].peek() != nullptr || direct<Reducer>() == nullptr ||
           all.past_limbs[1].fetch_add(n * limbs(), std::memory_order_relaxed) / limbs() + n >=
               costs::least_past_integers;
  }
  // Null once the calls have earned a table.
  template <class Converter> const Route<Converter> *passing(size_t n) const;
  // Null where the first route serves.
  template <class Converter> const Route<Converter> *upgraded(size_t n, size_t total_limbs) const;
  template <class Converter> const UpgradePlan &upgrade_plan(bool batch) const;
  template <class Converter> const Route<Converter> &lane_route(const LanePlan &plan) const;
  template <class Converter> [[nodiscard]] size_t route_bytes(bool batch) const;
  [[nodiscard]] costs::RouteCost first_cost(LaneJob job) const;
  [[nodiscard]] const Leaves &leaves() const;
  [[nodiscard]] const Tree &tree(bool batch) const;
  void find_weights(LimbVector cofactor_sum);

  std::vector<Word> moduli_, weights_;
  Divisor first_;
  sunzi_options options_;
  LimbVector product_;
  mpz_t product_view_;
  size_t held_bytes_;
  BasisPlan plan_;
  gentle::Prefix rows_;
  bool may_pass_ = false, may_upgrade_ = false;
  Lazy<Leaves> leaves_;
  Lazy<Tree> trees_[2]; // for one integer, then for a batch
  std::tuple<Routes<Reducer>, Routes<Reconstructor>> routes_;
};

} // namespace sunzi

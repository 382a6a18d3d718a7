// The plans of one direction: one for single integers, and perhaps another for batches.
#pragma once

#include "kernels/basis/planner.hpp"
#include "tables/thresholds.hpp"

#include <atomic>

namespace sunzi {

constexpr size_t most_integers_per_run = 4 * batch_grain;

// Callers hand their integers to the plan in runs of at most `run`.
template <class Plan> struct Route {
  Route(const Plan &serving, size_t integers)
      : plan(&serving), run(integers), scratch_words(serving.scratch_words(integers)) {}

  const Plan *plan;
  size_t run, scratch_words;
};

template <class Plan> class Routes {
public:
  // The arguments outlive this object.
  Routes(const ProductTree &tree, const Cuts<Plan> &cuts, const uint64_t *weights)
      : tree_(tree), cuts_(cuts), weights_(weights), for_one_(build(tree, cuts.for_one, weights), 1) {}
  ~Routes() { delete for_batch_.load(); }
  Routes(const Routes &) = delete;
  Routes &operator=(const Routes &) = delete;

  [[nodiscard]] const Route<Plan> &route(size_t n) const {
    if (n < least_batch_integers)
      return for_one_;
    const Route<Plan> *ready = for_batch_.load(std::memory_order_acquire);
    return ready != nullptr ? *ready : prepare_batch();
  }

private:
  struct OwningRoute : Route<Plan> {
    OwningRoute(std::unique_ptr<const Plan> own, size_t integers)
        : Route<Plan>(*own, integers), owned(std::move(own)) {}
    using Route<Plan>::Route;

    std::unique_ptr<const Plan> owned;
  };

  // The first batch pays for its tables. Threads that race each build them and one wins: a lock could be held across
  // a fork.
  [[gnu::noinline]] const Route<Plan> &prepare_batch() const {
    auto built = cuts_.for_batch ? std::make_unique<const OwningRoute>(build(tree_, *cuts_.for_batch, weights_),
                                                                       most_integers_per_run)
                                 : std::make_unique<const OwningRoute>(*for_one_.plan, most_integers_per_run);
    const OwningRoute *winner = nullptr;
    return for_batch_.compare_exchange_strong(winner, built.get()) ? *built.release() : *winner;
  }

  const ProductTree &tree_;
  const Cuts<Plan> &cuts_;
  const uint64_t *weights_;
  OwningRoute for_one_;
  mutable std::atomic<const OwningRoute *> for_batch_ = nullptr;
};

} // namespace sunzi

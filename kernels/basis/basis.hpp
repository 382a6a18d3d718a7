// Checked moduli, with the plans for both directions.
#pragma once

#include "kernels/basis/planner.hpp"
#include "tables/thresholds.hpp"

namespace sunzi {

// Callers hand a batch over in runs of at most this many integers.
constexpr size_t most_integers_per_run = 8 * batch_grain;

// A plan with the scratch that it needs.
template <class Plan> struct Route {
  const Plan *plan = nullptr;
  size_t scratch_words = 0;
};

// The plans of one direction.
template <class Plan> class Routes {
public:
  Routes() = default;
  // Either plan may be null, and then the other serves both uses.
  Routes(std::unique_ptr<const Plan> for_one, std::unique_ptr<const Plan> for_batch)
      : plans_{std::move(for_one), std::move(for_batch)}, one_(route(plans_[plans_[0] ? 0 : 1], 1)),
        batch_(route(plans_[plans_[1] ? 1 : 0], most_integers_per_run)) {}

  [[nodiscard]] const Route<Plan> &one() const { return one_; }
  [[nodiscard]] const Route<Plan> &batch() const { return batch_; }

private:
  static Route<Plan> route(const std::unique_ptr<const Plan> &plan, size_t n) {
    return {plan.get(), plan->scratch_words(n)};
  }

  std::unique_ptr<const Plan> plans_[2];
  Route<Plan> one_, batch_;
};

class Basis {
public:
  // Fails for a zero modulus or a shared factor.
  Basis(std::vector<uint64_t> moduli, Tier tier, const sunzi_options &options);

  [[nodiscard]] std::span<const uint64_t> moduli() const { return moduli_; }
  [[nodiscard]] mpz_srcptr product() const { return product_; }
  [[nodiscard]] size_t limbs() const { return mpz_size(product_); }

  // Enough for every run of a batch of n integers.
  [[nodiscard]] size_t reduce_scratch_words(size_t n) const { return scratch_words(reducers_, n); }
  [[nodiscard]] size_t reconstruct_scratch_words(size_t n) const { return scratch_words(reconstructors_, n); }

  // One run. The caller holds a NearestRounding.
  void reduce(uint64_t *residues, size_t stride, const IntegerView *xs, size_t n, uint64_t *scratch) const {
    if (n >= least_batch_integers)
      return reducers_.batch().plan->reduce(residues, stride, xs, n, scratch);
    for (size_t k = 0; k < n; ++k)
      reducers_.one().plan->reduce(residues + k, stride, xs + k, 1, scratch);
  }
  void reconstruct(IntegerSlot *xs, const uint64_t *residues, size_t stride, size_t n, sunzi_range range,
                   uint64_t *scratch) const {
    if (n >= least_batch_integers)
      return reconstructors_.batch().plan->reconstruct(xs, residues, stride, n, range, scratch);
    for (size_t k = 0; k < n; ++k)
      reconstructors_.one().plan->reconstruct(xs + k, residues + k, stride, 1, range, scratch);
  }

private:
  template <class Plan> static size_t scratch_words(const Routes<Plan> &routes, size_t n) {
    return greater(routes.one().scratch_words, n >= least_batch_integers ? routes.batch().scratch_words : 0);
  }

  [[nodiscard]] std::vector<uint64_t> inverse_cofactors() const;

  std::vector<uint64_t> moduli_;
  ProductTree tree_;
  mpz_t product_; // a view of the tree's root
  Routes<Reducer> reducers_;
  Routes<Reconstructor> reconstructors_;
};

} // namespace sunzi

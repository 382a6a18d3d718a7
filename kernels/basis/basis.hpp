// Checked moduli, with the plans for both directions. Each table is built when a call first needs it.
#pragma once

#include "kernels/basis/planner.hpp"
#include "kernels/tree/tree.hpp"

namespace sunzi {

constexpr size_t most_integers_per_run = 4 * batch_grain;

// Callers hand their integers to the plan in runs of at most `run`, and may share the runs among `threads`.
template <class Plan> struct Route {
  std::unique_ptr<const Plan> owned; // unless another route has it
  const Plan *plan;
  size_t run, scratch_words, threads;
  size_t bytes; // of a plain tree, which is neither dense nor a Tree
};

struct SharedFactor : Failure {
  size_t first = 0, second = 0; // among the moduli
};

class PlannedBasis {
public:
  // The caller holds a NearestRounding. Fails for a zero modulus or a shared factor.
  PlannedBasis(std::vector<uint64_t> moduli, Tier tier, const ConversionThresholds &thresholds,
               const sunzi_options &options);

  [[nodiscard]] std::span<const uint64_t> moduli() const { return moduli_; }
  [[nodiscard]] mpz_srcptr product() const { return product_view_; }
  // (M/m_i)^-1 mod m_i.
  [[nodiscard]] const uint64_t *weights() const { return weights_.data(); }
  [[nodiscard]] size_t limbs() const { return product_.size(); }
  [[nodiscard]] const sunzi_options &options() const { return options_; }
  [[nodiscard]] const Blueprint &blueprint() const { return blueprint_; }
  // Of the tables built so far, at most.
  [[nodiscard]] size_t bytes() const;

  // The way to convert n integers. The caller holds a NearestRounding. Throws std::bad_alloc.
  [[nodiscard]] const Route<Reducer> &reducer(size_t n) const {
    const bool batch = n >= least_batch_integers;
    return reducers_[batch].get([=, this] { return make_route(blueprint_.reduce, reducers_[0], batch); });
  }
  [[nodiscard]] const Route<Reconstructor> &reconstructor(size_t n) const {
    const bool batch = n >= least_batch_integers;
    return reconstructors_[batch].get(
        [=, this] { return make_route(blueprint_.reconstruct, reconstructors_[0], batch); });
  }

  // |x| < 2^64 modulo the only modulus, where a route would cost more than the arithmetic.
  [[nodiscard]] uint64_t reduce_word(uint64_t magnitude, bool negative) const {
    assert(moduli_.size() == 1);
    const uint64_t r = shifted_remainder(full_product(magnitude, uint64_t{1} << first_.shift), first_);
    return (negative && r != 0 ? first_.normal - r : r) >> first_.shift;
  }

private:
  template <class Plan>
  std::unique_ptr<const Route<Plan>> make_route(const Ways<Plan> &ways, const Lazy<Route<Plan>> &for_one,
                                                bool batch) const;
  [[nodiscard]] const Tree &tree(bool batch) const;
  [[nodiscard]] Leaf as_leaf() const {
    return {moduli_.data(), moduli_.size(), product_.empty() ? nullptr : product_.data(), limbs(), weights_.data()};
  }
  void find_weights();

  std::vector<uint64_t> moduli_, weights_;
  Divisor first_;
  sunzi_options options_;
  LimbVector product_;
  mpz_t product_view_;
  size_t held_bytes_;
  Blueprint blueprint_;
  Lazy<Leaves> leaves_;
  // For one integer, then for a batch.
  Lazy<Tree> trees_[2];
  Lazy<Route<Reducer>> reducers_[2];
  Lazy<Route<Reconstructor>> reconstructors_[2];
};

} // namespace sunzi

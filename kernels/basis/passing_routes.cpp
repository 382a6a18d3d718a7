// A basis that is used once or twice builds no tree. Its first integers each way pass through a forest, until what they
// have lost by that would have paid for the tables.
#include "kernels/basis/basis.hpp"
#include "kernels/tree/passing.hpp"
#include "kernels/tree/work.hpp"

namespace sunzi {

template <class Converter> const Route<Converter> *PlannedBasis::passing(size_t n) const {
  const Routes<Converter> &all = routes<Converter>();
  const LaneJob job{is_reducer<Converter>, n >= costs::least_batch_integers};
  if (all.first[job.batch].peek() != nullptr || all.lanes[job.batch].peek() != nullptr || plan_.is_dense(job))
    return nullptr;
  // This call alone may repay the tables. Otherwise those so far have to.
  const size_t past = all.passed_integers.fetch_add(n, std::memory_order_relaxed);
  const costs::RouteCost tree = first_cost(job);
  const double loss =
      costs::passing_ps(real(limbs()), job.reducing) / real(tree_threads(limbs(), options_)) - tree.each_ps;
  // The other direction may have built the trunk.
  const bool by_batch_tree = job.batch && plan_.batch_tree;
  const size_t built_bytes =
      trees_[by_batch_tree].peek() != nullptr ? (by_batch_tree ? plan_.batch_tree : plan_.tree)->trunk_bytes : 0;
  if (real(greater(past, n - 1)) * loss >= tree.setup_ps - real(built_bytes) * built_byte_ps())
    return nullptr;
  return &all.passing.get(moduli_.size(), [&] {
    auto route = std::make_unique<Route<Converter>>();
    if constexpr (is_reducer<Converter>)
      route->owned = make_passing_reducer(leaves(), options_);
    else
      route->owned = make_passing_reconstructor(leaves(), weights_.data(), options_);
    route->converter = route->owned.get();
    route->run = integers_per_pass;
    route->threads = 1;
    return route;
  });
}

template const Route<Reducer> *PlannedBasis::passing(size_t) const;
template const Route<Reconstructor> *PlannedBasis::passing(size_t) const;

} // namespace sunzi

// Builds the route that a kind of call starts on, as the basis's plan has it, and decides who gets the threads.
#include "kernels/basis/basis.hpp"
#include "kernels/tree/plain_reducer.hpp"

namespace sunzi {

const Leaves &PlannedBasis::leaves() const {
  return leaves_.get(moduli_.size(),
                     [&] { return std::make_unique<Leaves>(moduli_, plan_.tree->leaves, weights_.data(), Team()); });
}

const Tree &PlannedBasis::tree(bool batch) const {
  batch = batch && plan_.batch_tree;
  return trees_[batch].get(moduli_.size(), [&] {
    return std::make_unique<Tree>(batch ? *plan_.batch_tree : *plan_.tree, leaves(), trimmed(product_), options_);
  });
}

template <class Converter> std::unique_ptr<const Route<Converter>> PlannedBasis::make_route(bool batch) const {
  constexpr bool reducing = is_reducer<Converter>;
  const Factory<Converter> *dense = plan_.factory<Converter>(batch);
  const bool plain = reducing && dense == nullptr && options_.strategy == SUNZI_STRATEGY_PLAIN;
  // Threads either take runs of integers, each on its own, or share one tree.
  const bool runs_apart = batch && (dense != nullptr || plain || limbs() < costs::least_shared_tree_limbs);
  const size_t inner_threads = runs_apart ? 1 : tree_threads(limbs(), options_);
  auto route = std::make_unique<Route<Converter>>();
  // A batch borrows the converter for one integer where it would build the same again.
  if (batch && (plain || (dense != nullptr && dense == plan_.factory<Converter>(false)))) {
    route->converter = first_route<Converter>(false).converter;
  } else {
    if (dense != nullptr)
      route->owned.reset(dense->make(view()));
    else if constexpr (reducing)
      route->owned = plain ? make_plain_reducer(leaves(), options_) : tree(batch).reducer(inner_threads);
    else
      route->owned = tree(batch).reconstructor(weights_.data(), inner_threads);
    route->converter = route->owned.get();
    route->bytes = plain ? plan_.tree->reducing_bytes : 0;
  }
  route->run = !batch ? 1 : dense != nullptr ? most_integers_per_run : integers_per_pass;
  route->scratch_words = route->converter->scratch_words(route->run);
  const void *made_by = dense;
  route->is_direct = (made_by == &portable::dense_reducer || made_by == &portable::dense_reconstructor) &&
                     !moduli_.empty() && limbs() < costs::least_lane_limbs &&
                     route->scratch_words <= most_direct_scratch_words;
  route->threads = runs_apart ? options_.threads : 1;
  return route;
}

template std::unique_ptr<const Route<Reducer>> PlannedBasis::make_route(bool) const;
template std::unique_ptr<const Route<Reconstructor>> PlannedBasis::make_route(bool) const;

} // namespace sunzi

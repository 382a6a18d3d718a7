// Picks, for each direction, for one integer and for a batch, a dense kernel, a gentle one or a tree.
#pragma once

#include "kernels/dense/dense.hpp"
#include "kernels/tree/lanes/work.hpp"
#include "kernels/tree/planner.hpp"

#include <memory>
#include <tuple>

namespace sunzi {

template <class Converter> constexpr bool is_reducer = std::is_same_v<Converter, Reducer>;

// Of dense or gentle converters. Null stands for a planned tree.
template <class Converter> struct Factories {
  const Factory<Converter> *for_one = nullptr, *for_batch = nullptr;
};

struct BasisPlan {
  Factories<Reducer> reduce;
  Factories<Reconstructor> reconstruct;
  std::unique_ptr<const TreePlan> tree, batch_tree; // without the second, batches take the first
  size_t bytes = 0;                                 // once every table is built

  template <class Converter> [[nodiscard]] const Factory<Converter> *factory(bool batch) const {
    const Factories<Converter> &both = std::get<const Factories<Converter> &>(std::tie(reduce, reconstruct));
    return batch ? both.for_batch : both.for_one;
  }
  // Or gentle: anything but a tree.
  [[nodiscard]] bool is_dense(LaneJob job) const {
    return job.reducing ? factory<Reducer>(job.batch) != nullptr : factory<Reconstructor>(job.batch) != nullptr;
  }
};

// Whether the options leave the kind of tree, if any, to the planner.
inline bool is_unforced(const sunzi_options &options) {
  return options.strategy == SUNZI_STRATEGY_AUTO && options.arity == 0;
}

// Whether any dense kernel is worth a look. If so, planning needs the product of the moduli.
bool may_be_dense(const Lengths &lengths, const sunzi_options &options);

// The fastest plan whose tables fit the budget beside `held_bytes`. Fails if none does. `all` has a product if
// may_be_dense.
BasisPlan plan_basis(const BasisView &all, const Lengths &lengths, const sunzi_options &options, size_t held_bytes);

} // namespace sunzi

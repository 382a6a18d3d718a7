// The tuned limits give each kind of call its kernel. If the tables pass the memory budget, leaner plans are tried.
#include "kernels/basis/planner.hpp"

#include "costs/crossovers.hpp"
#include "kernels/dense/packing.hpp"
#include "kernels/gentle/batch.hpp"
#include "kernels/tree/work.hpp"
#include "support/failure.hpp"

#include <algorithm>

namespace sunzi {
namespace {

template <class Converter> size_t bytes_of(const Factories<Converter> &factories, const BasisView &all) {
  return (factories.for_one != nullptr ? factories.for_one->bytes(all) : 0) +
         (factories.for_batch != nullptr && factories.for_batch != factories.for_one ? factories.for_batch->bytes(all)
                                                                                     : 0);
}

BasisPlan scalar_plan(const BasisView &all) {
  const auto *reconstructor = all.count <= most_reconstructed_moduli ? &portable::dense_reconstructor : nullptr;
  return {{&portable::dense_reducer, &portable::dense_reducer}, {reconstructor, reconstructor}, {}, {}};
}

costs::ScalarLimits scalar_limits(const BasisView &all) {
  const costs::Table &t = costs::tuned();
  const Grouping words = group_moduli(all, UINT64_MAX);
  return words.members > 1 ? t.scalar_packed : words.narrow ? t.scalar_narrow : t.scalar_wide;
}

BasisPlan fastest_plan(const BasisView &all, bool gentle) {
  BasisPlan plan = scalar_plan(all);
  if (all.count == 0)
    return plan;
  const bool wide = *std::max_element(all.moduli, all.moduli + all.count) > largest_narrow_word;
  const costs::DenseLimits &t = wide ? costs::tuned().dense_wide : costs::tuned().dense_narrow;
  const DenseKernels &kernels = SUNZI_ACTIVE(dense_kernels);
  const costs::ScalarLimits scalar = scalar_limits(all);
  const auto choose = [&all]<class Converter>(const Factory<Converter> *&factory, const Factory<Converter> &vector,
                                              bool wins, size_t most) {
    factory = factory == nullptr || all.limbs > most ? nullptr : wins ? &vector : factory;
  };
  choose(plan.reduce.for_one, kernels.reducer, all.limbs > scalar.reduce_limbs,
         gentle ? costs::tuned().gentle_reduce_one_limbs : t.reduce_one_limbs);
  choose(plan.reduce.for_batch, kernels.reducer, all.count >= costs::least_vector_reduced_moduli, t.reduce_batch_limbs);
  choose(plan.reconstruct.for_one, kernels.reconstructor_for_one, all.limbs > scalar.reconstruct_limbs,
         t.reconstruct_one_limbs);
  choose(plan.reconstruct.for_batch, kernels.reconstructor_for_batch, true, t.reconstruct_batch_limbs);
  return plan;
}

// A basis of gentle rows alone, on which their kernels beat the dense ones.
bool is_gentle(const Lengths &lengths) {
  const gentle::Prefix &all = lengths.gentle_rows();
  return all.rows != 0 && all.moduli() == lengths.count() &&
         (active_tier() != Tier::portable || all.shape.bits() >= costs::least_scalar_gentle_row_bits);
}

BasisPlan with_gentle_batches(BasisPlan plan) {
  plan.reduce.for_batch = &gentle::batch_reducer;
  plan.reconstruct.for_batch = &gentle::batch_reconstructor;
  return plan;
}

// A tree's cost is for one integer, there and back.
bool beats_gentle_batches(const TreePlan *tree, const gentle::Prefix &all) {
  return tree != nullptr && costs::batch_share * tree->cost_ps < 2 * gentle_rows_ps(all);
}

// Gives the plan the trees that it calls for, out of what the budget has left after its dense tables.
void add_trees(BasisPlan &plan, const Lengths &lengths, const sunzi_options &options) {
  const auto left = [&] { return options.memory_budget_bytes - lesser(options.memory_budget_bytes, plan.bytes); };
  const bool for_batch = plan.reduce.for_batch == nullptr || plan.reconstruct.for_batch == nullptr;
  if (!for_batch && plan.reduce.for_one != nullptr && plan.reconstruct.for_one != nullptr)
    return;
  plan.tree = std::make_unique<TreePlan>(plan_tree(lengths, left(), options));
  plan.bytes += plan.tree->leaves.bytes + plan.tree->level_bytes();
  if (auto other = for_batch ? plan_batch_tree(lengths, *plan.tree, left(), options) : std::nullopt) {
    plan.bytes += other->level_bytes();
    plan.batch_tree = std::make_unique<TreePlan>(std::move(*other));
  }
}

} // namespace

bool may_be_dense(const Lengths &lengths, const sunzi_options &options) {
  size_t most_limbs = costs::tuned().gentle_reduce_one_limbs;
  for (const costs::DenseLimits &t : {costs::tuned().dense_narrow, costs::tuned().dense_wide})
    most_limbs = std::max(
        {most_limbs, t.reduce_one_limbs, t.reduce_batch_limbs, t.reconstruct_one_limbs, t.reconstruct_batch_limbs});
  // A modulus has less than a bit more than it adds to the product.
  return lengths.count() == 0 ||
         (is_unforced(options) && lengths.count() <= options.max_leaf_moduli &&
          lengths.total_bits() - lengths.count() <= 64 * most_limbs && lengths.count() <= 64 * most_limbs);
}

BasisPlan plan_basis(const BasisView &all, const Lengths &lengths, const sunzi_options &options, size_t held_bytes) {
  BasisPlan plan;
  size_t least_bytes = SIZE_MAX;
  const auto fits = [&](BasisPlan trial) {
    plan = std::move(trial);
    plan.bytes = held_bytes + bytes_of(plan.reduce, all) + bytes_of(plan.reconstruct, all);
    add_trees(plan, lengths, options);
    least_bytes = lesser(least_bytes, plan.bytes);
    return plan.bytes <= options.memory_budget_bytes;
  };
  const bool gentle = is_gentle(lengths);
  const auto fastest = [&] { return all.product != nullptr ? fastest_plan(all, gentle) : BasisPlan{}; };
  if (gentle && all.count <= options.max_leaf_moduli && fits(with_gentle_batches(fastest())) &&
      (fastest().reduce.for_batch != nullptr || !beats_gentle_batches(plan.tree.get(), lengths.gentle_rows())))
    return plan;
  // By falling speed: the tuned choice, trees alone, and the scalar kernels, whose tables may be the smallest.
  if ((all.product != nullptr && fits(fastest())) || (all.count != 0 && fits({})) ||
      (all.product != nullptr && fits(scalar_plan(all))))
    return plan;
  fail(SUNZI_TOO_LARGE, "the memory budget is %zu bytes; these moduli need at least %zu", options.memory_budget_bytes,
       least_bytes);
}

} // namespace sunzi

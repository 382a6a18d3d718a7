#include "kernels/basis/planner.hpp"

#include "kernels/dense/packing.hpp"
#include "kernels/gentle/batch.hpp"
#include "kernels/tree/costs.hpp"
#include "support/failure.hpp"

#include <algorithm>

namespace sunzi {
namespace {

template <class Plan> size_t bytes_of(const Ways<Plan> &ways, const Leaf &all) {
  return (ways.for_one != nullptr ? ways.for_one->bytes(all) : 0) +
         (ways.for_batch != nullptr && ways.for_batch != ways.for_one ? ways.for_batch->bytes(all) : 0);
}

Blueprint portable_ways(const Leaf &all) {
  const auto *reconstructor = all.count <= most_reconstructed_moduli ? &portable::dense_reconstructor : nullptr;
  return {{&portable::dense_reducer, &portable::dense_reducer}, {reconstructor, reconstructor}, {}, {}};
}

ScalarLimits scalar_limits(const Leaf &all, const ConversionThresholds &t) {
  if (all.limbs > most_scalar_limbs)
    return {};
  const Grouping words = group_moduli(all, UINT64_MAX);
  return words.members > 1 ? t.packed : words.narrow ? t.narrow : t.wide;
}

Blueprint fastest_ways(const Leaf &all, Tier tier, ConversionThresholds t) {
  Blueprint b = portable_ways(all);
  if (all.count == 0)
    return b;
  if (tier == Tier::avx512ifma &&
      std::any_of(all.moduli, all.moduli + all.count, [](Word m) { return m > largest_narrow_word; }))
    t = for_wide_words(t);
  const DenseKernels &kernels = dense_kernels(tier);
  const ScalarLimits scalar = scalar_limits(all, t);
  const auto choose = [&all]<class Plan>(const Factory<Plan> *&way, const Factory<Plan> &vector, bool wins,
                                         size_t most) {
    way = way == nullptr || all.limbs > most ? nullptr : wins ? &vector : way;
  };
  choose(b.reduce.for_one, kernels.reducer, all.limbs > scalar.reduce_limbs, t.dense_reduce_one_limbs);
  choose(b.reduce.for_batch, kernels.reducer, all.count >= least_vector_reduced_moduli, t.dense_reduce_batch_limbs);
  choose(b.reconstruct.for_one, kernels.reconstructor_for_one, all.limbs > scalar.reconstruct_limbs,
         t.dense_reconstruct_one_limbs);
  choose(b.reconstruct.for_batch, kernels.reconstructor_for_batch, true, t.dense_reconstruct_batch_limbs);
  return b;
}

// A basis of gentle rows alone, on which their kernels beat the dense ones.
bool is_gentle(const Lengths &lengths, Tier tier) {
  const gentle::Prefix &all = lengths.gentle_rows();
  return all.rows != 0 && all.moduli() == lengths.count() && all.shape.bits() >= least_gentle_row_bits(tier);
}

Blueprint with_gentle_batches(Blueprint b) {
  b.reduce.for_batch = &gentle::batch_reducer;
  b.reconstruct.for_batch = &gentle::batch_reconstructor;
  return b;
}

// A tree's cost is for one integer, and falls by about a fifth in a batch.
bool beats_gentle_batches(const TreePlan *tree, const gentle::Prefix &all, const TreeCosts &costs) {
  return tree != nullptr && 0.8 * tree->cost < 2 * CostModel{costs, integers_per_pass}.gentle_rows(all.shape, all.rows);
}

class Budget {
public:
  Budget(const Leaf &all, const Lengths &lengths, const TreeCosts &costs, const sunzi_options &options,
         size_t held_bytes)
      : all_(all), lengths_(lengths), costs_(costs), options_(options), held_bytes_(held_bytes) {}

  // Gives the blueprint the trees that its ways call for, out of what the dense tables leave.
  bool fits(Blueprint &b) {
    b.bytes = held_bytes_ + bytes_of(b.reduce, all_) + bytes_of(b.reconstruct, all_);
    const bool for_batch = b.reduce.for_batch == nullptr || b.reconstruct.for_batch == nullptr;
    if (for_batch || b.reduce.for_one == nullptr || b.reconstruct.for_one == nullptr) {
      b.tree = std::make_unique<TreePlan>(plan_tree(lengths_, left(b), costs_, options_));
      b.bytes += b.tree->leaves.bytes + b.tree->level_bytes();
      if (auto other = for_batch ? plan_batch_tree(lengths_, *b.tree, left(b), costs_, options_) : std::nullopt) {
        b.bytes += other->level_bytes();
        b.batch_tree = std::make_unique<TreePlan>(std::move(*other));
      }
    }
    least_bytes_ = lesser(least_bytes_, b.bytes);
    return b.bytes <= options_.memory_budget_bytes;
  }

  [[noreturn]] void refuse() const {
    fail(SUNZI_TOO_LARGE, "the memory budget is %zu bytes; these moduli need at least %zu",
         options_.memory_budget_bytes, least_bytes_);
  }

private:
  [[nodiscard]] size_t left(const Blueprint &b) const {
    return options_.memory_budget_bytes - lesser(options_.memory_budget_bytes, b.bytes);
  }

  const Leaf &all_;
  const Lengths &lengths_;
  const TreeCosts &costs_;
  const sunzi_options &options_;
  size_t held_bytes_, least_bytes_ = SIZE_MAX;
};

} // namespace

bool may_be_dense(const Lengths &lengths, const ConversionThresholds &t, const sunzi_options &options) {
  const size_t most_limbs = std::max({t.dense_reduce_one_limbs, t.dense_reduce_batch_limbs,
                                      t.dense_reconstruct_one_limbs, t.dense_reconstruct_batch_limbs});
  // A modulus has less than a bit more than it adds to the product.
  return lengths.count() == 0 ||
         (is_unforced(options) && lengths.count() <= options.max_leaf_moduli &&
          lengths.total_bits() - lengths.count() <= 64 * most_limbs && lengths.count() <= 64 * most_limbs);
}

Blueprint plan_basis(const Leaf &all, const Lengths &lengths, Tier tier, const ConversionThresholds &thresholds,
                     const sunzi_options &options, size_t held_bytes) {
  Budget budget(all, lengths, thresholds.tree, options, held_bytes);
  Blueprint b;
  const auto fits = [&](Blueprint trial) {
    b = std::move(trial);
    return budget.fits(b);
  };
  const bool gentle = is_gentle(lengths, tier);
  const auto fastest = [&] {
    return all.product != nullptr ? fastest_ways(all, tier, gentle ? for_gentle_rows(thresholds) : thresholds)
                                  : Blueprint{};
  };
  if (gentle && all.count <= options.max_leaf_moduli && fits(with_gentle_batches(fastest())) &&
      (fastest().reduce.for_batch != nullptr ||
       !beats_gentle_batches(b.tree.get(), lengths.gentle_rows(), thresholds.tree)))
    return b;
  if ((all.product != nullptr && fits(fastest())) || (all.count != 0 && fits({})) ||
      (all.product != nullptr && fits(portable_ways(all))))
    return b;
  budget.refuse();
}

} // namespace sunzi

#include "kernels/basis/basis.hpp"

#include "kernels/dense/word_products.hpp"
#include "kernels/tree/forest.hpp"
#include "kernels/tree/plain_reducer.hpp"
#include "support/failure.hpp"
#include "support/scratch.hpp"

#include <algorithm>
#include <cstdio>
#include <numeric>

namespace sunzi {
namespace {

std::vector<Word> without_zero(std::vector<Word> moduli) {
  if (const auto zero = std::ranges::find(moduli, 0U); zero != moduli.end())
    fail(SUNZI_INVALID_ARGUMENT, "modulus %td is 0", zero - moduli.begin());
  return moduli;
}

// Modulus i is the first that shares a factor with another, so its partner comes later.
[[noreturn]] void fail_not_coprime(std::span<const Word> moduli, size_t i) {
  size_t j = i + 1;
  while (std::gcd(moduli[i], moduli[j]) == 1)
    ++j;
  SharedFactor failure;
  failure.status = SUNZI_NOT_COPRIME;
  failure.first = i;
  failure.second = j;
  std::snprintf(failure.message, Failure::capacity,
                "moduli %zu and %zu (%" PRI_WORD " and %" PRI_WORD ") share the factor %" PRI_WORD, i, j, moduli[i],
                moduli[j], std::gcd(moduli[i], moduli[j]));
  throw SharedFactor(failure);
}

// Below this, threads do better with runs of their own than with parts of one tree.
constexpr size_t least_shared_tree_limbs = size_t{1} << 15;

} // namespace

PlannedBasis::PlannedBasis(std::vector<Word> moduli, Tier tier, const ConversionThresholds &thresholds,
                           const sunzi_options &options)
    : moduli_(without_zero(std::move(moduli))), first_(make_divisor(moduli_.empty() ? 1 : moduli_[0])),
      options_(options), thresholds_(thresholds) {
  // Beside the tables: the routes, the trees, and the plans and lists of their levels.
  constexpr size_t object_bytes = 1024 + 2 * sizeof(TreePlan), object_bytes_per_level = 4 * sizeof(LevelPlan) + 128;
  if (is_unforced(options))
    rows_ = gentle::find_rows(moduli_.data(), moduli_.size());
  const Lengths lengths(moduli_, rows_);
  held_bytes_ = sizeof(PlannedBasis) + object_bytes + object_bytes_per_level * bit_length(lengths.count()) +
                8 * (moduli_.capacity() + moduli_.size() + limbs_for(lengths.total_bits()) + 2);
  LimbVector cofactor_sum;
  if (may_be_dense(lengths, thresholds, options))
    product_ = product_of_words(moduli_, lengths.total_bits() <= 64 * thresholds.dense_reduce_one_limbs ? &cofactor_sum
                                                                                                        : nullptr);
  blueprint_ = plan_basis(as_leaf(), lengths, tier, thresholds, options, held_bytes_);
  find_weights(std::move(cofactor_sum));
  mpz_roinit_n(product_view_, product_.data(), mp_size(limbs()));
  may_upgrade_ = tier != Tier::portable && is_unforced(options) && limbs() >= least_lane_limbs &&
                 moduli_.size() <= most_lane_units &&
                 options.memory_budget_bytes - blueprint_.bytes >= upgrade_plan_bytes;
}

// (M/m_i)^-1 mod m_i, from one reduction of the sum of all M/m_i. They exist just when the moduli are coprime.
// The sum is empty unless it came with the product.
void PlannedBasis::find_weights(LimbVector cofactor_sum) {
  const Team team(tree_threads(moduli_.size(), options_));
  if (blueprint_.reduce.for_one != nullptr) {
    reducers_.first[0].set(make_route(blueprint_.reduce, reducers_.first[0], false));
    const Route<Reducer> &route = *reducers_.first[0].peek();
    if (cofactor_sum.empty())
      product_of_words(moduli_, &cofactor_sum);
    const IntegerView view{cofactor_sum.data(), trimmed(cofactor_sum).size, false};
    weights_.resize(moduli_.size());
    Scratch scratch(route.scratch_words);
    route.plan->reduce(weights_.data(), 1, &view, 1, scratch.data());
  } else {
    // Gentle leaves need the weights, and so come later.
    const LeafPlan &plan = blueprint_.tree->leaves;
    auto leaves = std::make_unique<Leaves>(moduli_, plan.slots, team);
    const Forest forest(*leaves, {}, options_, team);
    product_.assign(forest.product().data, forest.product().data + forest.product().size);
    weights_ = forest.residues_of(trimmed(forest.cofactor_sum()));
    if (plan.gentle_groups == 0)
      leaves_.set(std::move(leaves));
  }
  invert_each(weights_, moduli_, team);
  for (size_t i = 0; i < weights_.size(); ++i)
    if (weights_[i] == moduli_[i])
      fail_not_coprime(moduli_, i);
}

const Tree &PlannedBasis::tree(bool batch) const {
  batch = batch && blueprint_.batch_tree;
  return trees_[batch].get(moduli_.size(), [&] {
    const TreePlan &plan = batch ? *blueprint_.batch_tree : *blueprint_.tree;
    const Leaves &leaves = leaves_.get(
        moduli_.size(), [&] { return std::make_unique<Leaves>(moduli_, plan.leaves, weights_.data(), Team()); });
    return std::make_unique<Tree>(plan, leaves, trimmed(product_), options_);
  });
}

template <class Plan>
std::unique_ptr<const Route<Plan>> PlannedBasis::make_route(const Ways<Plan> &ways, const Lazy<Route<Plan>> &for_one,
                                                            bool batch) const {
  constexpr bool reducing = std::is_same_v<Plan, Reducer>;
  const Factory<Plan> *dense = batch ? ways.for_batch : ways.for_one;
  const bool plain = reducing && dense == nullptr && options_.strategy == SUNZI_STRATEGY_PLAIN;
  const bool runs_apart = batch && (dense != nullptr || plain || limbs() < least_shared_tree_limbs);
  const size_t inner_threads = runs_apart ? 1 : tree_threads(limbs(), options_);
  auto route = std::make_unique<Route<Plan>>();
  if (batch && (plain || (dense != nullptr && dense == ways.for_one))) {
    route->plan = for_one.get(moduli_.size(), [&] { return make_route(ways, for_one, false); }).plan;
  } else {
    if (dense != nullptr)
      route->owned.reset(dense->make(as_leaf()));
    else if constexpr (reducing)
      route->owned = plain ? make_plain_reducer(*leaves_.peek(), options_) : tree(batch).reducer(inner_threads);
    else
      route->owned = tree(batch).reconstructor(weights_.data(), inner_threads);
    route->plan = route->owned.get();
    route->bytes = plain ? blueprint_.tree->reducing_bytes : 0;
  }
  route->run = !batch ? 1 : dense != nullptr ? most_integers_per_run : integers_per_pass;
  route->scratch_words = route->plan->scratch_words(route->run);
  if constexpr (reducing)
    route->is_direct = dense == &portable::dense_reducer;
  else
    route->is_direct = dense == &portable::dense_reconstructor;
  route->is_direct &=
      !moduli_.empty() && limbs() < least_lane_limbs && route->scratch_words <= most_direct_scratch_words;
  route->threads = runs_apart ? options_.threads : 1;
  return route;
}

template std::unique_ptr<const Route<Reducer>> PlannedBasis::make_route(const Ways<Reducer> &,
                                                                        const Lazy<Route<Reducer>> &, bool) const;
template std::unique_ptr<const Route<Reconstructor>>
PlannedBasis::make_route(const Ways<Reconstructor> &, const Lazy<Route<Reconstructor>> &, bool) const;

size_t PlannedBasis::bytes() const {
  size_t total = held_bytes_ + (leaves_.peek() != nullptr ? leaves_.peek()->plan().bytes : 0);
  const auto add = [&](const auto *route, const auto *dense) {
    if (route != nullptr && route->owned)
      total += dense != nullptr ? dense->bytes(as_leaf()) : route->bytes;
  };
  const auto upgrade_bytes = [](const auto &routes, bool batch) {
    return (routes.upgrade[batch].peek() != nullptr ? sizeof(UpgradePlan) : 0) +
           (routes.lanes[batch].peek() != nullptr ? routes.lanes[batch].peek()->bytes : 0);
  };
  for (const bool batch : {false, true}) {
    total += trees_[batch].peek() != nullptr ? trees_[batch].peek()->bytes() : 0;
    total += upgrade_bytes(reducers_, batch) + upgrade_bytes(reconstructors_, batch);
    add(reducers_.first[batch].peek(), batch ? blueprint_.reduce.for_batch : blueprint_.reduce.for_one);
    add(reconstructors_.first[batch].peek(), batch ? blueprint_.reconstruct.for_batch : blueprint_.reconstruct.for_one);
  }
  return total;
}

} // namespace sunzi

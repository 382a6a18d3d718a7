// Sets a basis up: checks the moduli, plans under the memory budget, and finds the weights.
#include "kernels/basis/basis.hpp"

#include "kernels/binary_tree/word_products.hpp"
#include "kernels/tree/forest.hpp"
#include "support/failure.hpp"
#include "support/scratch.hpp"

#include <algorithm>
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
  const Word factor = std::gcd(moduli[i], moduli[j]);
  fail_at({i, j, {&factor, 1}}, SUNZI_NOT_COPRIME,
          "moduli %zu and %zu (%" PRI_WORD " and %" PRI_WORD ") share the factor %" PRI_WORD, i, j, moduli[i],
          moduli[j], factor);
}

} // namespace

PlannedBasis::PlannedBasis(std::vector<Word> moduli, const sunzi_options &options)
    : moduli_(without_zero(std::move(moduli))), first_(make_divisor(moduli_.empty() ? 1 : moduli_[0])),
      options_(options) {
  // Beside the tables: the routes, the trees, and the plans and lists of their levels.
  constexpr size_t object_bytes = 1280 + 2 * sizeof(TreePlan), object_bytes_per_level = 4 * sizeof(LevelPlan) + 128;
  if (is_unforced(options))
    rows_ = gentle::find_rows(moduli_.data(), moduli_.size());
  const Lengths lengths(moduli_, rows_);
  held_bytes_ = sizeof(PlannedBasis) + object_bytes + object_bytes_per_level * bit_length(lengths.count()) +
                8 * (moduli_.capacity() + moduli_.size() + limbs_for(lengths.total_bits()) + 2);
  LimbVector cofactor_sum;
  if (may_be_dense(lengths, options))
    product_ = product_of_words(
        moduli_, lengths.total_bits() <= 64 * costs::tuned().dense_narrow.reduce_one_limbs ? &cofactor_sum : nullptr);
  plan_ = plan_basis(view(), lengths, options, held_bytes_);
  find_weights(std::move(cofactor_sum));
  mpz_roinit_n(product_view_, product_.data(), mp_size(limbs()));
  may_pass_ = plan_.tree && is_unforced(options) && limbs() >= costs::least_passing_limbs;
  may_upgrade_ = active_tier() != Tier::portable && is_unforced(options) && limbs() >= costs::least_lane_limbs &&
                 moduli_.size() <= most_lane_units && options.memory_budget_bytes - plan_.bytes >= upgrade_plan_bytes;
}

// (M/m_i)^-1 mod m_i, from one reduction of the sum of all M/m_i. They exist just when the moduli are coprime.
// The sum is empty unless it came with the product.
void PlannedBasis::find_weights(LimbVector cofactor_sum) {
  const Team team(tree_threads(moduli_.size(), options_));
  if (plan_.reduce.for_one != nullptr) {
    std::get<Routes<Reducer>>(routes_).first[0].set(make_route<Reducer>(false));
    const Route<Reducer> &route = first_route<Reducer>(false);
    if (cofactor_sum.empty())
      product_of_words(moduli_, &cofactor_sum);
    const IntegerView view{cofactor_sum.data(), trimmed(cofactor_sum).size, false};
    weights_.resize(moduli_.size());
    Scratch scratch(route.scratch_words);
    route.converter->reduce(weights_.data(), 1, &view, 1, scratch.data());
  } else {
    // Gentle leaves need the weights, and so come later.
    const LeafPlan &plan = plan_.tree->leaves;
    auto leaves = std::make_unique<Leaves>(moduli_, plan.slots, team);
    const Forest forest(*leaves, {}, options_, team);
    weights_ = forest.residues_of(trimmed(forest.cofactor_sum(team)), team);
    product_ = copy_of(forest.product());
    if (plan.gentle_groups == 0)
      leaves_.set(std::move(leaves));
  }
  invert_each(weights_, moduli_, team);
  for (size_t i = 0; i < weights_.size(); ++i)
    if (weights_[i] == moduli_[i])
      fail_not_coprime(moduli_, i);
}

template <class Converter> size_t PlannedBasis::route_bytes(bool batch) const {
  const Routes<Converter> &all = routes<Converter>();
  const Route<Converter> *first = all.first[batch].peek(), *lanes = all.lanes[batch].peek();
  const Factory<Converter> *dense = plan_.factory<Converter>(batch);
  const size_t first_bytes = first == nullptr || !first->owned ? 0
                             : dense != nullptr                ? dense->bytes(view())
                                                               : first->bytes;
  return first_bytes + (all.upgrade[batch].peek() != nullptr ? sizeof(UpgradePlan) : 0) +
         (lanes != nullptr ? lanes->bytes : 0);
}

size_t PlannedBasis::bytes() const {
  size_t total = held_bytes_ + (leaves_.peek() != nullptr ? leaves_.peek()->plan().bytes : 0);
  for (const bool batch : {false, true})
    total += route_bytes<Reducer>(batch) + route_bytes<Reconstructor>(batch) +
             (trees_[batch].peek() != nullptr ? trees_[batch].peek()->bytes() : 0);
  return total;
}

} // namespace sunzi

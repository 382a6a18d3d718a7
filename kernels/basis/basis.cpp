#include "kernels/basis/basis.hpp"

#include "simd/rounding.hpp"
#include "support/failure.hpp"
#include "support/scratch.hpp"

#include <algorithm>
#include <cinttypes>
#include <numeric>

namespace sunzi {
namespace {

std::vector<uint64_t> without_zero(std::vector<uint64_t> moduli) {
  if (const auto zero = std::ranges::find(moduli, 0U); zero != moduli.end())
    fail(SUNZI_INVALID_ARGUMENT, "modulus %td is 0", zero - moduli.begin());
  return moduli;
}

// Modulus i is the first that shares a factor with another, so its partner comes later.
[[noreturn]] void fail_not_coprime(std::span<const uint64_t> moduli, size_t i) {
  size_t j = i + 1;
  while (std::gcd(moduli[i], moduli[j]) == 1)
    ++j;
  fail(SUNZI_NOT_COPRIME, "moduli %zu and %zu (%" PRIu64 " and %" PRIu64 ") share the factor %" PRIu64, i, j, moduli[i],
       moduli[j], std::gcd(moduli[i], moduli[j]));
}

template <class Plan>
std::unique_ptr<const Plan> build(const ProductTree &tree, const std::optional<Cut<Plan>> &cut,
                                  const uint64_t *weights) {
  return cut ? build(tree, *cut, weights) : nullptr;
}

} // namespace

Basis::Basis(std::vector<uint64_t> moduli, Tier tier, const sunzi_options &options)
    : moduli_(without_zero(std::move(moduli))), tree_(moduli_, finest_leaf(options)) {
  const Limbs &root = tree_[ProductTree::root].product;
  mpz_roinit_n(product_, root.data(), static_cast<mp_size_t>(root.size()));
  const Blueprint blueprint = plan_basis(tree_, tier, options, sizeof(Basis) + moduli_.capacity() * sizeof(uint64_t));

  [[maybe_unused]] const NearestRounding rounding;
  reducers_ = {build(tree_, blueprint.reduce_one, nullptr), build(tree_, blueprint.reduce, nullptr)};
  const std::vector<uint64_t> weights = inverse_cofactors();
  reconstructors_ = {build(tree_, blueprint.reconstruct, weights.data()),
                     build(tree_, blueprint.reconstruct_batch, weights.data())};
}

// (M/m_i)^-1 mod m_i, from one reduction of the sum of all M/m_i. They exist just when the moduli are coprime.
std::vector<uint64_t> Basis::inverse_cofactors() const {
  const Limbs sum = tree_.cofactor_sum();
  const IntegerView view{sum.data(), sum.size(), false};
  std::vector<uint64_t> weights(moduli_.size());
  Scratch scratch(reduce_scratch_words(1));
  reduce(weights.data(), 1, &view, 1, scratch.data());
  for (size_t i = 0; i < weights.size(); ++i) {
    weights[i] = inverse_mod(weights[i], moduli_[i]);
    if (weights[i] == moduli_[i])
      fail_not_coprime(moduli_, i);
  }
  return weights;
}

} // namespace sunzi

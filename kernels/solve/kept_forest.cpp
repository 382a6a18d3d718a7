// Beside the forest's products and spectra, the first reduction keeps the reciprocal of M, and the first reconstruction
// the inverses of the cofactors.
#include "kernels/solve/kept_forest.hpp"

#include "costs/crossovers.hpp"
#include "kernels/mul/product.hpp"
#include "support/failure.hpp"

#include <algorithm>
#include <numeric>

namespace sunzi {
namespace {

constexpr mp_limb_t empty_product = 1;

// What a forest holds without spectra. Its items are leaves and bundles, and any two neighbours exceed a bundle. A
// split by length puts a limb at most two deeper, on average, than in an even tree.
size_t least_bytes(size_t count, size_t limbs) {
  constexpr size_t fixed_bytes = 16384, modulus_bytes = 256, item_bytes = 1024, other_copies = 6;
  const size_t items = lesser(count, 2 * limbs / costs::most_bundle_limbs + 2);
  return fixed_bytes + count * modulus_bytes + items * item_bytes + 8 * limbs * (bit_length(items) + 2 + other_copies);
}

} // namespace

KeptForest::KeptForest(mpz_srcptr moduli, size_t count, const sunzi_options &options) : options_(options) {
  mpz_roinit_n(product_, &empty_product, 1);
  if (count == 0)
    return;
  for (size_t i = 0; i < count; ++i)
    limbs_ += mpz_size(moduli + i);
  const size_t bytes = least_bytes(count, limbs_);
  if (bytes > options.memory_budget_bytes)
    fail(SUNZI_TOO_LARGE, "the memory budget is %zu bytes; these moduli need %zu", options.memory_budget_bytes, bytes);
  copies_.resize(limbs_);
  moduli_.resize(count);
  for (size_t i = 0, first = 0; i < count; first += mpz_size(moduli + i++)) {
    copy_limbs(&copies_[first], mpz_size(moduli + i), magnitude(moduli + i));
    mpz_roinit_n(&moduli_[i], &copies_[first], mp_size(mpz_size(moduli + i)));
  }
  std::vector<size_t> all(count);
  std::iota(all.begin(), all.end(), 0);
  threads_ = ModuliForest::threads(moduli, all, options);
  tree_ =
      std::make_unique<ModuliForest>(moduli_.data(), all, options, Team(threads_),
                                     lesser(options.memory_budget_bytes - bytes, costs::most_kept_forest_cache_bytes));
  mpz_roinit_n(product_, tree_->forest().product().data, mp_size(tree_->forest().product().size));
}

// With B = 2^64 and |x| < B^n, the reciprocal is B^(size + n + 1)/M to within 2. So the middle of the product is
// within 3.
LimbVector KeptForest::fraction_of(mpz_srcptr x) const {
  const Limbs m = magnitude(product_);
  const size_t size = tree_->forest().fraction_limbs(), n = m.size + 1;
  Integer rest;
  if (mpz_size(x) > n) {
    set_remainder(rest, x, product_, options_);
    x = rest;
  }
  const LimbVector &reciprocal = reciprocal_.get(limbs_, [&] {
    LimbVector wide(size + n + 1);
    sunzi::fraction_of(wide.data(), wide.size(), {&empty_product, 1}, m, options_);
    return std::make_unique<LimbVector>(copy_of(trimmed(wide)));
  });
  LimbVector fraction(size);
  multiply_middle(fraction.data(), {n + 1, size}, magnitude(x), trimmed(reciprocal), options_);
  if (mpz_sgn(x) < 0)
    mpn_neg(fraction.data(), fraction.data(), mp_size(size));
  return fraction;
}

void KeptForest::write(mpz_ptr out, size_t stride, const LimbVector &residues) const {
  for (const auto [i, first_limb] : tree_->members())
    assign(out + i * stride, {&residues[first_limb], mpz_size(&moduli_[i])});
}

void KeptForest::reduce(mpz_ptr residues, size_t stride, mpz_srcptr xs, size_t n) const {
  const Team team(threads_);
  for (size_t k = 0; tree_ && k < n; ++k) {
    if (count() > costs::most_divided_moduli && mpz_size(xs + k) > costs::tuned().most_divided_limbs) {
      write(residues + k, stride, tree_->forest().residues_from(fraction_of(xs + k), team));
      continue;
    }
    for (size_t i = 0; i < count(); ++i)
      set_remainder(residues + i * stride + k, xs + k, &moduli_[i], options_);
  }
}

LimbVector KeptForest::cofactors(const Team &team) const {
  return tree_->forest().residues_of(trimmed(tree_->forest().cofactor_sum(team)), team);
}

void KeptForest::get_cofactors(mpz_ptr rs) const {
  if (tree_)
    write(rs, 1, cofactors(Team(threads_)));
}

// That modulus is the first that shares a factor with another, so its partner comes later.
void KeptForest::fail_not_coprime(size_t first) const {
  Integer factor;
  for (size_t second = first + 1;; ++second) {
    mpz_gcd(factor, &moduli_[first], &moduli_[second]);
    if (bit_count(factor) > 1)
      fail_at({first, second, magnitude(factor)}, SUNZI_NOT_COPRIME, "moduli %zu and %zu share a factor of %zu bits",
              first, second, bit_count(factor));
  }
}

std::unique_ptr<const LimbVector> KeptForest::make_inverses(const Team &team) const {
  auto inverses = std::make_unique<LimbVector>(cofactors(team));
  std::vector<size_t> entangled(count(), SIZE_MAX);
  team.for_each(count(), [&](size_t j) {
    const auto [i, first_limb] = tree_->members()[j];
    mp_limb_t *place = &(*inverses)[first_limb];
    const size_t size = mpz_size(&moduli_[i]);
    Integer inverse;
    if (bit_count(&moduli_[i]) > 1 && mpz_invert(inverse, AsMpz(Limbs{place, size}), &moduli_[i]) == 0)
      entangled[j] = i;
    else
      copy_limbs(place, size, magnitude(inverse));
  });
  if (const size_t first = std::ranges::min(entangled); first != SIZE_MAX)
    fail_not_coprime(first);
  return inverses;
}

void KeptForest::reconstruct(mpz_ptr xs, mpz_srcptr residues, size_t stride, size_t n, sunzi_range range) const {
  if (!tree_ || n == 0) {
    std::for_each_n(xs, n, [](__mpz_struct &x) { mpz_set_ui(&x, 0); });
    return;
  }
  const Team team(threads_);
  const LimbVector &inverses = inverses_.get(limbs_, [&] { return make_inverses(team); });
  const sunzi_options serial = options_.serial();
  const std::span members = tree_->members();
  const size_t words = tree_->words().size();
  LimbVector factors(limbs_);
  for (size_t k = 0; k < n; ++k) {
    // The forest weighs the words itself.
    for (size_t j = 0; j < words; ++j)
      factors[j] = residue_of(residues + members[j].position * stride + k, tree_->words()[j]);
    team.for_each(count() - words, [&](size_t j) {
      const auto [i, first_limb] = members[words + j];
      const size_t size = mpz_size(&moduli_[i]);
      Integer factor;
      set_product(factor, residues + i * stride + k, AsMpz(Limbs{&inverses[first_limb], size}), serial);
      set_remainder(factor, factor, &moduli_[i], serial);
      copy_limbs(&factors[first_limb], size, magnitude(factor));
    });
    LimbVector sum = tree_->forest().weighted_sum(factors.data(), inverses.data(), team);
    take_off_multiple(sum.data(), sum.size(), magnitude(product_));
    assign(xs + k, {sum.data(), mpz_size(product_)});
    move_into_range(xs + k, range, product_);
  }
}

} // namespace sunzi

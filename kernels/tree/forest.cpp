// The product tree has an item for each leaf and each bundle. This file supplies what lies under the items.
#include "kernels/tree/forest.hpp"

#include "costs/crossovers.hpp"
#include "kernels/mul/division.hpp"
#include "kernels/mul/product.hpp"
#include "support/scratch.hpp"

#include <algorithm>
#include <utility>

namespace sunzi {
namespace {

LimbVector product_of(Limbs a, Limbs b) {
  LimbVector product(a.size + b.size);
  a.size < b.size ? multiply_by_gmp(product.data(), b, a) : multiply_by_gmp(product.data(), a, b);
  return product;
}

size_t passing_cache_bytes(size_t limbs, const sunzi_options &options) {
  return limbs < costs::least_lean_limbs ? lesser(options.memory_budget_bytes / 8, costs::most_forest_cache_bytes) : 0;
}

} // namespace

size_t Forest::leaf_moduli(std::span<const Word> words, const sunzi_options &options) {
  const size_t lanes = leaf_lanes(), leaf_limbs = costs::forest_leaf_limbs * lanes;
  const Lengths lengths(words);
  const size_t groups = lengths.total_bits() / (64 * leaf_limbs * lanes) + 1;
  // Every leaf has room for the longest moduli.
  return std::clamp<size_t>(
      ceil_div(words.size(), groups * lanes), 1,
      std::min({options.max_leaf_moduli, most_leaf_moduli, lengths.moduli_within(128 * leaf_limbs)}));
}

Forest::Forest(const Leaves &words, std::span<const Limbs> longer, const sunzi_options &options, const Team &team,
               std::optional<size_t> cache_bytes)
    : words_(words), serial_options_(options.serial()), residue_limbs_(words.moduli().size()),
      items_(gather_items(longer)),
      tree_(items_, cache_bytes.value_or(passing_cache_bytes(residue_limbs_, options)), options, team) {}

std::vector<Limbs> Forest::gather_items(std::span<const Limbs> longer) {
  for (size_t first = 0, end = 0; first < longer.size(); first = end) {
    size_t limbs = longer[end++].size;
    LimbVector product;
    for (; end < longer.size() && limbs + longer[end].size <= costs::most_bundle_limbs; limbs += longer[end++].size)
      product = product_of(product.empty() ? longer[first] : trimmed(product), longer[end]);
    bundles_.push_back({longer.subspan(first, end - first), residue_limbs_, std::move(product)});
    residue_limbs_ += limbs;
  }
  std::vector<Limbs> items = words_.products();
  for (const Bundle &bundle : bundles_)
    items.push_back(bundle.product.empty() ? bundle.moduli[0] : trimmed(bundle.product));
  return items;
}

LimbVector Forest::residues_from(const LimbVector &root, const Team &team) const {
  const LeafPlan &plan = words_.plan();
  LimbVector residues(residue_limbs_), fractions(plan.leaves * plan.limbs);
  tree_.descend(
      root,
      [&](size_t item, Limbs fraction) {
        if (item < plan.leaves)
          std::copy_n(fraction.data, fraction.size, &fractions[(item + 1) * plan.limbs - fraction.size]);
        else
          split(residues.data(), bundles_[item - plan.leaves], items_[item], fraction);
      },
      team);
  words_.descend(residues.data(), 1, fractions.data(), 0, 1, team);
  return residues;
}

// y P lies within 2^-62 of the bundle's remainder, or of that plus P.
void Forest::split(mp_limb_t *residues, const Bundle &bundle, Limbs product, Limbs fraction) const {
  Scratch scratch(product.size + 1);
  mp_limb_t *remainder = scratch.data() + 1, *out = residues + bundle.first_limb;
  multiply_middle(scratch.data(), {fraction.size - 1, product.size + 1}, fraction, product, serial_options_);
  mpn_add_1(remainder, remainder, mp_size(product.size), remainder[-1] >> 63);
  for (const Limbs m : bundle.moduli) {
    divide(nullptr, out, {remainder, product.size}, m, serial_options_);
    out += m.size;
  }
}

// With P the product so far, each modulus m turns the sum into sum m + r P.
LimbVector Forest::join(const Bundle &bundle, const mp_limb_t *residues) {
  const mp_limb_t *r = residues + bundle.first_limb;
  LimbVector product(bundle.moduli[0].data, bundle.moduli[0].data + bundle.moduli[0].size), sum(r, r + product.size());
  sum.push_back(0);
  r += product.size();
  for (const Limbs m : bundle.moduli.subspan(1)) {
    sum = product_of({sum.data(), sum.size()}, m);
    add_limbs(sum.data(), sum.size(), trimmed(product_of(trimmed(product), {r, m.size})));
    product = product_of(trimmed(product), m);
    r += m.size;
  }
  return sum;
}

LimbVector Forest::weighted_sum(const mp_limb_t *residues, const Word *weights, const Team &team) const {
  const LeafPlan &plan = words_.plan();
  LimbVector leaf_sums(plan.leaves * plan.limbs), sum(tree_.sum_limbs());
  words_.ascend(leaf_sums.data(), residues, 1, weights, 1, team);
  std::vector<LimbVector> bundle_sums(bundles_.size());
  team.for_each(bundles_.size(), [&](size_t i) { bundle_sums[i] = join(bundles_[i], residues); });
  std::vector<Limbs> values(items_.size());
  for (size_t i = 0; i < values.size(); ++i)
    values[i] = i < plan.leaves ? Limbs{&leaf_sums[i * plan.limbs], plan.limbs} : trimmed(bundle_sums[i - plan.leaves]);
  tree_.ascend(sum.data(), values, team);
  return sum;
}

LimbVector Forest::cofactor_sum(const Team &team) const {
  LimbVector ones(words_.moduli().size(), 1);
  ones.resize(residue_limbs_);
  for (const Bundle &bundle : bundles_) {
    mp_limb_t *one = &ones[bundle.first_limb];
    for (const Limbs m : bundle.moduli)
      *std::exchange(one, one + m.size) = 1;
  }
  return weighted_sum(ones.data(), ones.data(), team);
}

void invert_each(std::span<Word> residues, std::span<const Word> moduli, const Team &team) {
  constexpr size_t grain = 256;
  team.for_each(ceil_div(moduli.size(), grain), [&](size_t task) {
    for (size_t i = task * grain; i < lesser((task + 1) * grain, moduli.size()); ++i)
      residues[i] = inverse_mod(residues[i], moduli[i]);
  });
}

} // namespace sunzi

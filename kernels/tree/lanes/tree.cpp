// Builds the leaves and levels from the bottom up, and runs what lies between the root's children and the residues.
#include "kernels/tree/lanes/tree.hpp"

#include "kernels/binary_tree/long_product.hpp"
#include "kernels/binary_tree/word_products.hpp"

namespace sunzi {
namespace {

// Going down, the gentle kernels take a missing row for a power of two, so it counts in the product.
std::vector<LimbVector> leaf_products(const BasisView &all, const LaneLeafPlan &plan, bool descending) {
  const Packing packing(all, plan.words);
  const size_t unit_words = plan.is_gentle() ? plan.rows.moduli : 1;
  std::vector<LimbVector> products;
  std::vector<Word> words;
  for (size_t leaf = 0; leaf < plan.leaves * plan.width; ++leaf) {
    words.clear();
    for (size_t tile = plan.first_tile(leaf / plan.width); tile < plan.first_tile(leaf / plan.width + 1); ++tile) {
      const size_t unit = tile * plan.width + leaf % plan.width;
      if (unit < plan.units)
        words.insert(words.end(), packing.moduli() + unit * unit_words, packing.moduli() + (unit + 1) * unit_words);
      else if (descending)
        words.insert(words.end(), plan.rows.digits, Word{1} << plan.rows.digit_bits);
    }
    products.push_back(product_of_words(words));
  }
  return products;
}

std::vector<LimbVector> node_products(std::span<const LimbVector> children, const LaneLevelPlan &plan,
                                      const sunzi_options &options) {
  std::vector<LimbVector> products(plan.nodes * plan.width);
  std::vector<Limbs> factors(plan.arity);
  for (size_t node = 0; node < products.size(); ++node) {
    for (size_t i = 0; i < plan.arity; ++i)
      factors[i] = trimmed(children[(node / plan.width * plan.arity + i) * plan.width + node % plan.width]);
    products[node] = product_of(factors, options);
  }
  return products;
}

} // namespace

LaneTree::LaneTree(const BasisView &all, const LanePlan &plan, const sunzi_options &options) : plan_(plan) {
  std::vector<LimbVector> children = leaf_products(all, plan.leaves, plan.job.reducing);
  const std::vector<Limbs> views = views_of(children);
  if (plan.job.reducing)
    descending_.reset(descending_factory(plan.leaves).make(all, plan.leaves, views.data()));
  else
    ascending_.reset(ascending_factory(plan.leaves).make(all, plan.leaves, views.data()));
  for (size_t depth = plan.depth; depth-- != 0;) {
    std::vector<LimbVector> nodes = depth != 0 ? node_products(children, plan.levels[depth], options)
                                               : std::vector(1, LimbVector(all.product, all.product + all.limbs));
    levels_[depth] = std::make_unique<LaneLevel>(plan.levels[depth], children, nodes, options);
    children = std::move(nodes);
  }
}

double LaneTree::error() const { return std::fmax(root().error(), levels_[plan_.depth - 1]->error()); }

size_t LaneTree::scratch_words(size_t root_words) const {
  size_t below = descending_ ? descending_->scratch_words(lane_panel) : ascending_->scratch_words(lane_panel);
  if (plan_.depth == 2)
    below = panel_vectors() * plan_.levels[1].value_words() + greater(below, levels_[1]->scratch_words());
  return panel_vectors() * step() + greater(root().scratch_words() + root_words, below);
}

void LaneTree::descend(Word *residues, size_t stride, size_t n, const Word *signs, Word *scratch) const {
  static_assert(most_lane_levels == 2);
  if (plan_.depth == 1)
    return descending_->descend(residues, stride, n, signs, scratch, step(), work(scratch));
  const size_t leaf_step = plan_.levels[1].value_words();
  Word *fractions = work(scratch), *rest = fractions + panel_vectors() * leaf_step;
  for (size_t v = 0; v * plan_.levels[0].lanes < n; ++v)
    levels_[1]->descend(fractions + v * leaf_step, scratch + v * step(), plan_.levels[0].children, rest);
  descending_->descend(residues, stride, n, signs, fractions, leaf_step, rest);
}

void LaneTree::ascend(const Word *residues, size_t stride, size_t n, Word *scratch) const {
  if (plan_.depth == 1)
    return ascending_->ascend(scratch, step(), residues, stride, n, work(scratch));
  const size_t leaf_step = plan_.levels[1].value_words();
  Word *sums = work(scratch), *rest = sums + panel_vectors() * leaf_step;
  ascending_->ascend(sums, leaf_step, residues, stride, n, rest);
  for (size_t v = 0; v * plan_.levels[0].lanes < n; ++v)
    levels_[1]->ascend(scratch + v * step(), plan_.levels[0].children, sums + v * leaf_step, rest);
}

} // namespace sunzi

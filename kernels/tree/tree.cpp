// A pass takes a few integers through all levels, between two buffers that take turns.
#include "kernels/tree/tree.hpp"

#include "costs/crossovers.hpp"
#include "kernels/mul/division.hpp"

#include <algorithm>
#include <utility>

namespace sunzi {
namespace {

class TreeReducer final : public Reducer {
public:
  explicit TreeReducer(Tree::Levels all) : tree_(std::move(all)) {}

  [[nodiscard]] size_t scratch_words(size_t n) const override {
    return 2 * lesser(n, integers_per_pass) * tree_.value_words;
  }

  void reduce(Word *residues, size_t stride, const IntegerView *xs, size_t n, Word *scratch) const override {
    const Team team(tree_.options.threads);
    for (size_t first = 0, count = 0; first < n; first += count) {
      count = ceil_div(n - first, ceil_div(n - first, integers_per_pass));
      const std::span pass(xs + first, count);
      if (tree_.options.strategy == SUNZI_STRATEGY_AUTO && are_treeless(pass))
        divide_by_each(residues + first, stride, pass, tree_.leaves.moduli(), team);
      else
        descend(residues + first, stride, pass, scratch, team);
    }
  }

private:
  void descend(Word *residues, size_t stride, std::span<const IntegerView> xs, Word *scratch, const Team &team) const {
    const size_t n = xs.size();
    const LevelPlan &root = tree_.each.back()->plan();
    mp_limb_t *out = scratch, *in = scratch + n * tree_.value_words;
    Limbs inputs[integers_per_pass];
    Word negative = 0;
    for (size_t k = 0; k < n; ++k) {
      negative |= Word{xs[k].negative} << k;
      inputs[k] = {xs[k].limbs, xs[k].size};
      if (xs[k].size > root.chunks * root.chunk_limbs) {
        divide(nullptr, in + k * tree_.product.size, inputs[k], tree_.product, tree_.options);
        inputs[k] = {in + k * tree_.product.size, tree_.product.size};
      }
    }
    for (size_t height = tree_.each.size(); height-- != 0;) {
      const Level &level = *tree_.each[height];
      level.descend(out, {inputs, n}, team);
      const size_t words = level.plan().children * level.plan().child_limbs;
      for (size_t k = 0; k < n; ++k)
        inputs[k] = {out + k * words, words};
      std::swap(in, out);
    }
    tree_.leaves.descend(residues, stride, in, negative, n, team);
  }

  Tree::Levels tree_;
};

class TreeReconstructor final : public Reconstructor {
public:
  TreeReconstructor(Tree::Levels all, const Word *weights) : tree_(std::move(all)), weights_(weights) {}

  [[nodiscard]] size_t scratch_words(size_t n) const override {
    return 2 * lesser(n, integers_per_pass) * tree_.value_words;
  }

  void reconstruct(IntegerSlot *xs, const Word *residues, size_t stride, size_t n, sunzi_range range,
                   Word *scratch) const override {
    const Team team(tree_.options.threads);
    const size_t root_limbs = tree_.each.back()->plan().limbs();
    for (size_t first = 0, count = 0; first < n; first += count) {
      count = ceil_div(n - first, ceil_div(n - first, integers_per_pass));
      mp_limb_t *in = scratch, *out = scratch + count * tree_.value_words;
      tree_.leaves.ascend(in, residues + first, stride, weights_, count, team);
      for (const Level *level : tree_.each) {
        level->ascend(out, in, count, team);
        std::swap(in, out);
      }
      team.for_each(
          count, [&](size_t k) { finish_sum(xs[first + k], in + k * root_limbs, root_limbs, range, tree_.product); });
    }
  }

private:
  Tree::Levels tree_;
  const Word *weights_;
};

} // namespace

size_t tree_threads(size_t limbs, const sunzi_options &options) {
  return std::clamp<size_t>(limbs / costs::tree_limbs_per_thread(), 1, options.threads);
}

bool are_treeless(std::span<const IntegerView> xs) {
  size_t limbs = 0;
  for (const IntegerView &x : xs)
    limbs += x.size;
  return limbs <= xs.size() * costs::tuned().most_treeless_limbs;
}

void divide_by_each(Word *residues, size_t stride, std::span<const IntegerView> xs, std::span<const Word> moduli,
                    const Team &team) {
  constexpr size_t grain = 4096;
  team.for_each(ceil_div(moduli.size(), grain), [&](size_t task) {
    for (size_t i = task * grain; i < lesser((task + 1) * grain, moduli.size()); ++i)
      for (size_t k = 0; k < xs.size(); ++k) {
        const Word r = mpn_mod_1(xs[k].limbs, mp_size(xs[k].size), moduli[i]);
        residues[i * stride + k] = xs[k].negative && r != 0 ? moduli[i] - r : r;
      }
  });
}

void finish_sum(IntegerSlot &x, mp_limb_t *sum, size_t size, sunzi_range range, Limbs product) {
  take_off_multiple(sum, size, product);
  std::copy_n(sum, product.size, x.limbs);
  x.negative = false;
  move_into_range(x, range, product.data, product.size);
}

std::unique_ptr<const Tree::Trunk> Tree::grow_trunk(const Team &team) const {
  auto trunk = std::make_unique<Trunk>();
  trunk->levels.reserve(plan_.trunk.size());
  for (const LevelPlan &plan : plan_.trunk) {
    const std::vector<LimbVector> children = std::exchange(trunk->top_products, {});
    trunk->levels.push_back(std::make_unique<Level>(plan, children.empty() ? leaves_.products() : views_of(children),
                                                    &trunk->top_products, options_, team));
  }
  return trunk;
}

Tree::Levels Tree::levels_under(const Lazy<Level> &root, const LevelPlan &root_plan, size_t threads) const {
  const Team team(tree_threads(product_.size, options_));
  const Trunk &trunk = trunk_.get(leaves_.moduli().size(), [&] { return grow_trunk(team); });
  Levels all{leaves_, {}, product_, options_, root_plan.limbs()};
  all.options.threads = threads;
  for (const auto &level : trunk.levels)
    all.each.push_back(level.get());
  all.each.push_back(&root.get(leaves_.moduli().size(), [&] {
    return std::make_unique<Level>(root_plan, trunk.levels.empty() ? leaves_.products() : views_of(trunk.top_products),
                                   nullptr, options_, team);
  }));
  for (const Level *level : all.each)
    all.value_words = greater(all.value_words, level->plan().children * level->plan().child_limbs);
  return all;
}

std::unique_ptr<const Reducer> Tree::reducer(size_t threads) const {
  return std::make_unique<TreeReducer>(levels_under(reducing_root_, plan_.reducing_root, threads));
}

std::unique_ptr<const Reconstructor> Tree::reconstructor(const Word *weights, size_t threads) const {
  return std::make_unique<TreeReconstructor>(levels_under(reconstructing_root_, plan_.reconstructing_root, threads),
                                             weights);
}

size_t Tree::bytes() const {
  return (trunk_.peek() != nullptr ? plan_.trunk_bytes : 0) +
         (reducing_root_.peek() != nullptr ? plan_.reducing_bytes : 0) +
         (reconstructing_root_.peek() != nullptr ? plan_.reconstructing_bytes : 0);
}

} // namespace sunzi

#include "kernels/tree/tree.hpp"

#include "kernels/mul/division.hpp"

#include <algorithm>
#include <utility>

namespace sunzi {
namespace {

class TreeReducer final : public Reducer {
public:
  explicit TreeReducer(Tree::Path path) : path_(std::move(path)) {}

  [[nodiscard]] size_t scratch_words(size_t n) const override {
    return 2 * lesser(n, integers_per_pass) * path_.value_words();
  }

  void reduce(Word *residues, size_t stride, const IntegerView *xs, size_t n, Word *scratch) const override {
    const Team team(path_.options.threads);
    for (size_t first = 0, count = 0; first < n; first += count) {
      count = ceil_div(n - first, ceil_div(n - first, integers_per_pass));
      const std::span pass(xs + first, count);
      size_t limbs = 0;
      for (const IntegerView &x : pass)
        limbs += x.size;
      if (limbs <= count * most_direct_limbs && path_.options.strategy == SUNZI_STRATEGY_AUTO)
        divide_directly(residues + first, stride, pass, team);
      else
        descend(residues + first, stride, pass, scratch, team);
    }
  }

private:
  // Up to this, a division by each modulus costs less than the tree.
  static constexpr size_t most_direct_limbs = 8;

  void divide_directly(Word *residues, size_t stride, std::span<const IntegerView> xs, const Team &team) const {
    constexpr size_t grain = 4096;
    const std::span moduli = path_.leaves.moduli();
    team.for_each(ceil_div(moduli.size(), grain), [&](size_t task) {
      for (size_t i = task * grain; i < lesser((task + 1) * grain, moduli.size()); ++i)
        for (size_t k = 0; k < xs.size(); ++k) {
          const Word r = mpn_mod_1(xs[k].limbs, mp_size(xs[k].size), moduli[i]);
          residues[i * stride + k] = xs[k].negative && r != 0 ? moduli[i] - r : r;
        }
    });
  }

  void descend(Word *residues, size_t stride, std::span<const IntegerView> xs, Word *scratch, const Team &team) const {
    const size_t n = xs.size();
    const LevelPlan &root = path_.levels.back()->plan();
    mp_limb_t *out = scratch, *in = scratch + n * path_.value_words();
    Limbs inputs[integers_per_pass];
    Word negative = 0;
    for (size_t k = 0; k < n; ++k) {
      negative |= Word{xs[k].negative} << k;
      inputs[k] = {xs[k].limbs, xs[k].size};
      if (xs[k].size > root.chunks * root.chunk_limbs) {
        divide(nullptr, in + k * path_.product.size, inputs[k], path_.product, path_.options);
        inputs[k] = {in + k * path_.product.size, path_.product.size};
      }
    }
    for (size_t height = path_.levels.size(); height-- != 0;) {
      const Level &level = *path_.levels[height];
      level.descend(out, {inputs, n}, team);
      const size_t words = level.plan().children * level.plan().child_limbs;
      for (size_t k = 0; k < n; ++k)
        inputs[k] = {out + k * words, words};
      std::swap(in, out);
    }
    path_.leaves.descend(residues, stride, in, negative, n, team);
  }

  Tree::Path path_;
};

class TreeReconstructor final : public Reconstructor {
public:
  TreeReconstructor(Tree::Path path, const Word *weights) : path_(std::move(path)), weights_(weights) {}

  [[nodiscard]] size_t scratch_words(size_t n) const override {
    return 2 * lesser(n, integers_per_pass) * path_.value_words();
  }

  void reconstruct(IntegerSlot *xs, const Word *residues, size_t stride, size_t n, sunzi_range range,
                   Word *scratch) const override {
    const Team team(path_.options.threads);
    const size_t root_limbs = path_.levels.back()->plan().limbs();
    for (size_t first = 0, count = 0; first < n; first += count) {
      count = ceil_div(n - first, ceil_div(n - first, integers_per_pass));
      mp_limb_t *in = scratch, *out = scratch + count * path_.value_words();
      path_.leaves.ascend(in, residues + first, stride, weights_, count, team);
      for (const Level *level : path_.levels) {
        level->ascend(out, in, count, team);
        std::swap(in, out);
      }
      team.for_each(count, [&](size_t k) { take_off_multiple(in + k * root_limbs, root_limbs, path_.product); });
      for (size_t k = 0; k < count; ++k) {
        IntegerSlot &x = xs[first + k];
        std::copy_n(in + k * root_limbs, path_.product.size, x.limbs);
        x.negative = false;
        move_into_range(x, range, path_.product.data, path_.product.size);
      }
    }
  }

private:
  Tree::Path path_;
  const Word *weights_;
};

std::vector<Limbs> views_of(const std::vector<LimbVector> &numbers) {
  std::vector<Limbs> views(numbers.size());
  std::ranges::transform(numbers, views.begin(), [](const LimbVector &x) { return trimmed(x); });
  return views;
}

} // namespace

size_t tree_threads(size_t limbs, const sunzi_options &options) {
  return std::clamp<size_t>(8 * limbs / thresholds_of(active_tier()).products.threads_from, 1, options.threads);
}

size_t Tree::Path::value_words() const {
  size_t words = levels.back()->plan().limbs();
  for (const Level *level : levels)
    words = greater(words, level->plan().children * level->plan().child_limbs);
  return words;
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

Tree::Path Tree::path(const Lazy<Level> &root, const LevelPlan &root_plan, size_t threads) const {
  const Team team(tree_threads(product_.size, options_));
  const Trunk &trunk = trunk_.get(leaves_.moduli().size(), [&] { return grow_trunk(team); });
  Path path{leaves_, {}, product_, options_};
  path.options.threads = threads;
  for (const auto &level : trunk.levels)
    path.levels.push_back(level.get());
  path.levels.push_back(&root.get(leaves_.moduli().size(), [&] {
    return std::make_unique<Level>(root_plan, trunk.levels.empty() ? leaves_.products() : views_of(trunk.top_products),
                                   nullptr, options_, team);
  }));
  return path;
}

std::unique_ptr<const Reducer> Tree::reducer(size_t threads) const {
  return std::make_unique<TreeReducer>(path(reducing_root_, plan_.reducing_root, threads));
}

std::unique_ptr<const Reconstructor> Tree::reconstructor(const Word *weights, size_t threads) const {
  return std::make_unique<TreeReconstructor>(path(reconstructing_root_, plan_.reconstructing_root, threads), weights);
}

size_t Tree::bytes() const {
  return (trunk_.peek() != nullptr ? plan_.trunk_bytes : 0) +
         (reducing_root_.peek() != nullptr ? plan_.reducing_bytes : 0) +
         (reconstructing_root_.peek() != nullptr ? plan_.reconstructing_bytes : 0);
}

} // namespace sunzi

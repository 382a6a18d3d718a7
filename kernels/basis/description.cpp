// Prints the first routes, their trees, and the lane trees that calls would earn.
#include "kernels/basis/description.hpp"

#include "kernels/gentle/batch.hpp"
#include "simd/rounding.hpp"

#include <cstdarg>
#include <cstdio>

namespace sunzi {
namespace {

struct Writer {
  char *text;
  size_t size, length = 0;

  [[gnu::format(printf, 2, 3)]] void print(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const size_t room = size - lesser(size, length);
    length += static_cast<size_t>(std::vsnprintf(room != 0 ? text + length : nullptr, room, format, arguments));
    va_end(arguments);
  }

  void print_level(const char *name, const LevelPlan &level) {
    print("  %s: %zu children of %zu limbs, arity %zu, ", name, level.children, level.child_limbs, level.arity);
    const char *kind = level.products == Products::cached ? "cached spectra" : "wrapped products";
    if (level.products == Products::full)
      print("full products");
    else if (level.shape.engine == EngineKind::ntt)
      print("%s, %zu x %zu points", kind, level.shape.primes, level.shape.length);
    else
      print("%s, %zu digits of %zu bits", kind, level.shape.length, level.shape.bits / level.shape.length);
    print(", %zu bytes\n", level.bytes());
  }

  void print_lanes(const BasisView &all, const LanePlan &plan) {
    print("%s %s, once it pays, by a lane tree of %zu bytes:\n", plan.job.reducing ? "reducing" : "reconstructing",
          plan.job.batch ? "a batch" : "one integer", lane_tree_bytes(all, plan));
    for (const LaneLevelPlan &level : std::span(plan.levels).first(plan.depth))
      print("  %s: %zu ways, %zu chunks, %zu complex points, digits of %zu bits\n", level.is_root ? "root" : "level",
            level.arity * (level.is_root ? level.width : 1), level.chunks, level.format.points,
            level.format.digit_bits);
    print("  %zu leaves of %zu %s\n", plan.leaves.leaves * plan.leaves.width, plan.leaves.most_tiles(),
          plan.leaves.is_gentle() ? "gentle rows" : "words");
  }

  void print_tree(const char *name, const TreePlan &tree, bool plain) {
    print("%s:\n", name);
    if (plain)
      print("  reducing: divisions, %zu bytes\n", tree.reducing_bytes);
    else
      print_level("reducing root", tree.reducing_root);
    print_level("reconstructing root", tree.reconstructing_root);
    for (size_t height = tree.trunk.size(); height-- != 0;)
      print_level("level", tree.trunk[height]);
  }
};

} // namespace

size_t describe(char *text, size_t size, const PlannedBasis &basis, const char *device) {
  const BasisPlan &b = basis.plan();
  Writer out{text, size};
  [[maybe_unused]] const NearestRounding rounding;
  std::optional<LanePlan> lane_trees[upgrades];
  size_t bytes = b.bytes;
  for (size_t i = 0; i < upgrades; ++i)
    if (const auto &tree = lane_trees[i] = basis.upgrade_for({i < 2, i % 2 != 0}).tree)
      bytes += lane_tree_bytes(basis.view(), *tree);
  bytes += basis.may_upgrade() ? upgrade_plan_bytes : 0;
  out.print("%zu moduli, %zu limbs, %zu bytes with every table\n", basis.moduli().size(), basis.limbs(), bytes);
  if (device != nullptr)
    out.print("batches: on %s\n", device);
  const auto print_ways = [&](const char *name, const auto &factories, const auto &gentle) {
    out.print("%s: one integer %s, a batch %s\n", name, factories.for_one != nullptr ? "dense" : "by the tree",
              factories.for_batch == &gentle   ? "gentle"
              : factories.for_batch != nullptr ? "dense"
              : b.batch_tree                   ? "by the batch tree"
                                               : "by the tree");
  };
  print_ways("reduce", b.reduce, gentle::batch_reducer);
  print_ways("reconstruct", b.reconstruct, gentle::batch_reconstructor);
  if (b.tree) {
    out.print_tree("tree", *b.tree, basis.options().strategy == SUNZI_STRATEGY_PLAIN);
    if (b.batch_tree)
      out.print_tree("batch tree", *b.batch_tree, basis.options().strategy == SUNZI_STRATEGY_PLAIN);
    out.print("leaves: %zu of %zu moduli, %zu bytes\n", b.tree->leaves.leaves, b.tree->leaves.slots,
              b.tree->leaves.bytes);
    if (b.tree->leaves.gentle_groups != 0)
      out.print("gentle leaves: %zu\n", b.tree->leaves.gentle_groups * leaf_lanes());
  }
  for (const auto &tree : lane_trees)
    if (tree)
      out.print_lanes(basis.view(), *tree);
  return out.length;
}

} // namespace sunzi

// Each launch states its products for each item, so that the chain can keep it short.
#include "kernels/gpu/passes.hpp"

#include "costs/crossovers.hpp"

namespace sunzi::gpu {
namespace {

using costs::device_inversion_products, costs::device_remainder_products;

// Horner's rule, in launches that are short enough for one item.
void reduce_plainly(Chain &chain, Rows residues, Magnitudes xs, size_t n, const ModulusTables &tables) {
  const size_t limbs = greater(chain.launching().most_products / costs::device_serial_factor, 1);
  const size_t segment = round_up(limbs, tables.span);
  size_t end = xs.limbs;
  do {
    const size_t first = (greater(end, 1) - 1) / segment * segment;
    launch_product(chain, {.results = {residues.words, 0, residues.stride},
                           .terms = {xs.words + first, 0, 1, xs.limbs},
                           .entries = tables.powers_from(0),
                           .moduli = tables.by_row(),
                           .n = n,
                           .rows = tables.count,
                           .count = end - first,
                           .is_narrow = tables.is_narrow,
                           .span = tables.span,
                           .scales = tables.powers_from(tables.span),
                           .resumes = end != xs.limbs,
                           .negative = first == 0 ? xs.negative : Array{}});
    end = first;
  } while (end != 0);
}

// From the weighted residues at the start of the scratch, to their sum.
Planes climb(Chain &chain, size_t n, Array scratch, const CofactorTree &tree) {
  const Array columns = scratch + tree.sum_rows * n;
  for (const Level &level : std::span(tree.levels).first(tree.levels.size() - 1))
    launch_carry(chain, scratch, launch_level(chain, columns, scratch, n, level), level.limbs, n, level);
  return launch_level(chain, columns, scratch, n, tree.levels.back());
}

} // namespace

void launch_reduce(Chain &chain, Rows residues, Magnitudes xs, size_t n, Array scratch, const Reducing &way) {
  if (way.two_levels != nullptr && way.two_levels->pays(xs.limbs))
    way.two_levels->launch(chain, residues, xs, n, scratch, way.tables);
  else
    reduce_plainly(chain, residues, xs, n, way.tables);
}

void launch_divide(Chain &chain, Rows residues, Array bad, Rows dens, size_t n, const ModulusTables &tables) {
  const size_t step = ceil_div(n, shared);
  chain.clear(bad, sizeof(cl_uint), tables.count);
  chain.launch(Entry::divide, {step, tables.count, 1}, shared * device_inversion_products, residues, bad, dens,
               tables.moduli.get(), step, n, tables.count);
}

void launch_reconstruct(Chain &chain, Magnitudes xs, Rows residues, size_t n, sunzi_range range, Array scratch,
                        const Reconstructing &way) {
  chain.launch(Entry::weigh, {n, way.tables.count, 1}, device_remainder_products, scratch, residues,
               way.tables.moduli.get(), n, way.tables.count);
  const Planes sum =
      way.two_levels != nullptr ? way.two_levels->launch(chain, n, scratch) : climb(chain, n, scratch, *way.tree);
  launch_settle(chain, xs, sum, n, range, way.bounds);
}

void launch_determinants(Chain &chain, Array dets, Rows matrices, size_t n, const ModulusTables &tables) {
  const size_t items = chain.launching().tile.items();
  const auto from = [&](size_t i, size_t j) { return Matrix{matrices.words + (i * n + j), matrices.stride, n}; };
  chain.clear(dets, 8, tables.count);
  for (size_t first = 0; first < n; first += band) {
    const size_t next = lesser(first + band, n), entries_per_item = ceil_div(band * (n - first), items);
    chain.launch(Entry::reduce_band, {1, 1, tables.count}, band * device_remainder_products * entries_per_item, dets,
                 matrices, tables.moduli.get(), n, first);
    launch_product(chain, {.results = from(next, next),
                           .terms = from(first, next),
                           .entries = from(next, first),
                           .moduli = tables.by_layer(),
                           .n = n - next,
                           .layers = tables.count,
                           .rows = n - next,
                           .count = band,
                           .is_narrow = tables.is_narrow,
                           .scales = {from(first + 1, first).start, matrices.stride, 0},
                           .resumes = true});
  }
  chain.launch(Entry::join_pivots, {1, 1, ceil_div(tables.count, items)},
               n * device_remainder_products + device_inversion_products, dets, matrices, tables.moduli.get(), n,
               tables.count);
}

} // namespace sunzi::gpu

// Each launch states its products for each item, so that the chain can keep it short.
#include "kernels/gpu/passes.hpp"

namespace sunzi::gpu {
namespace {

// In products.
constexpr size_t reduction_cost = 3, inversion_cost = 300;
// An item's products wait for each other, so they count for more than a wide launch's.
constexpr size_t serial_factor = 4096;

} // namespace

void launch_reduce(Chain &chain, Rows residues, Magnitudes xs, size_t n, const ModulusTables &tables) {
  if (n == 0 || tables.count == 0)
    return;
  const size_t segment = round_up(greater(chain.launching().most_products / serial_factor, 1), depth);
  size_t end = xs.limbs;
  do {
    const size_t first = (greater(end, 1) - 1) / segment * segment;
    chain.launch(Entry::reduce, {n, tables.count, 1}, end - first + 4 * reduction_cost, residues, xs.words, xs.limbs,
                 xs.negative, first, end, tables.moduli.get(), tables.powers.get(), n, tables.count, Chain::Lines{});
    end = first;
  } while (end != 0);
}

void launch_divide(Chain &chain, Rows residues, Array bad, Rows dens, size_t n, const ModulusTables &tables) {
  const size_t step = ceil_div(n, shared);
  chain.clear(bad, sizeof(cl_uint), tables.count);
  chain.launch(Entry::divide, {step, tables.count, 1}, shared * inversion_cost, residues, bad, dens,
               tables.moduli.get(), step, n, tables.count);
}

void launch_reconstruct(Chain &chain, Magnitudes xs, Rows residues, size_t n, sunzi_range range, Array scratch,
                        const ModulusTables &tables, const CofactorTree &tree) {
  const Array sums = scratch, columns = scratch + tree.sum_rows * n;
  const Tile tile = chain.launching().tile;
  chain.launch(Entry::weigh, {n, tables.count, 1}, reduction_cost, sums, residues, tables.moduli.get(), n,
               tables.count);
  for (const CofactorTree::Level &level : tree.levels) {
    // Both a term's number and a child's length are below 2^20, so the reciprocal divides exactly.
    assert(level.arity * level.child_limbs <= size_t{1} << 20);
    chain.launch(Entry::add_children, {n, level.limbs, level.nodes()}, level.arity * level.child_limbs, columns, sums,
                 level.cofactors.get(), n, level.limbs, level.child_limbs, ceil_div(size_t{1} << 40, level.child_limbs),
                 level.arity, level.children, Chain::Lines{});
    chain.launch(Entry::carry, {n, level.nodes(), 1}, level.limbs, sums, columns, n, level.limbs, level.nodes());
  }
  const size_t limbs = tree.levels.back().limbs;
  chain.launch_on({tile.width, 1}, Entry::settle, {n, 1, 1}, 2 * limbs, sums, xs.negative, tree.bounds.get(),
                  range * limbs, tree.shift, tree.leading, n, limbs);
  chain.launch(Entry::transpose, {n, 1, ceil_div(xs.limbs, depth)}, depth, xs.words, xs.limbs, sums, limbs, n,
               Chain::Lines{});
}

// With no rows, the first band only writes 1.
void launch_determinants(Chain &chain, Array dets, Rows matrices, size_t n, const ModulusTables &tables) {
  const Tile tile = chain.launching().tile;
  for (size_t first = 0; first < greater(n, 1); first += band) {
    const size_t rest = n - lesser(n, first + band), columns_per_item = ceil_div(n - first, tile.width * tile.height);
    chain.launch(Entry::reduce_band, {1, 1, tables.count},
                 band * (inversion_cost + band * reduction_cost * columns_per_item), dets, matrices,
                 tables.moduli.get(), n, first);
    chain.launch(Entry::take_off_band, {rest, rest, tables.count}, band + 3 * reduction_cost, matrices,
                 tables.moduli.get(), n, first, Chain::Lines{});
  }
}

} // namespace sunzi::gpu

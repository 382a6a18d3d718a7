// Each launch states its products for each item, so that the chain can keep it short. The kernels take their shapes as
// structs of words, which these match field for field.
#include "kernels/gpu/products.hpp"

#include "costs/crossovers.hpp"
#include "support/mpz.hpp"

namespace sunzi::gpu {
namespace {

struct Steps {
  Steps(const Matrix &matrix) : at(matrix.start.offset), layer(matrix.layer), row(matrix.row), column(matrix.column) {}

  cl_ulong at, layer, row, column;
};

struct Shape {
  Steps results, terms, entries, scales, moduli;
  cl_ulong n, rows, all_rows, count, all_count, span, resumes, negative_at;
};

struct Family {
  Steps planes, terms, cofactors;
  cl_ulong n, limbs, child_limbs, reciprocal, arity, children;
};

struct Settling {
  Steps planes;
  cl_ulong n, plane_count, gap, limbs, segments, xs_at, xs_limbs, negative_at, offset_at, shift, product_top,
      offset_top;
};

Chain::Extent blocks_of(size_t n, size_t rows, size_t layers) {
  return {ceil_div(n, block_integers), ceil_div(rows, block_rows), layers};
}

} // namespace

void launch_product(Chain &chain, const ModularProduct &p) {
  assert(p.span <= most_terms && (p.scales.start.buffer != nullptr || (p.count <= p.span && !p.resumes)));
  const Shape shape{p.results,        p.terms,    p.entries, p.scales,    p.moduli, p.n,
                    p.rows,           p.all_rows, p.count,   p.all_count, p.span,   p.resumes ? 1U : 0U,
                    p.negative.offset};
  chain.launch(p.is_narrow ? Entry::multiply_narrow : Entry::multiply, blocks_of(p.n, p.rows, p.layers),
               block_integers * block_rows * (p.count + costs::device_remainder_products), p.results.start.buffer,
               p.terms.start.buffer, p.entries.start.buffer, p.scales.start.buffer, p.moduli.start.buffer,
               p.negative.buffer, Chain::ByValue{shape}, Chain::Lines{});
}

Planes launch_level(Chain &chain, Array out, Array children, size_t n, const Level &level) {
  // Both a term's number and a child's length are below 2^20, so the reciprocal divides exactly.
  const size_t terms = level.arity * level.child_limbs;
  assert(terms <= size_t{1} << 20);
  const Matrix planes{out, level.rows() * n, n};
  const Family family{planes,
                      Matrix{children, terms * n, n},
                      level.cofactors,
                      n,
                      level.limbs,
                      level.child_limbs,
                      ceil_div(size_t{1} << 40, level.child_limbs),
                      level.arity,
                      level.children};
  chain.launch(level.is_narrow ? Entry::add_children_narrow : Entry::add_children,
               blocks_of(n, level.limbs, level.nodes()), block_integers * block_rows * terms, out.buffer,
               children.buffer, level.cofactors.start.buffer, Chain::ByValue{family}, Chain::Lines{});
  return {planes, 3, 1};
}

Planes launch_carry(Chain &chain, Array out, const Planes &sums, size_t gap, size_t n, const Level &level) {
  assert(level.limbs % gap == 0);
  const Matrix planes{out, level.nodes() * gap * n, n};
  chain.launch(Entry::carry, {n, level.nodes(), 1}, level.limbs, out.buffer, Chain::ByValue{Steps(planes)},
               sums.words.start.buffer, Chain::ByValue{Steps(sums.words)}, n, level.limbs, gap, level.nodes());
  return {planes, level.limbs / gap, gap};
}

Bounds::Bounds(const Program &program, mpz_srcptr product, size_t count)
    : limbs(limbs_for(bit_count(product) + bit_length(count - 1))),
      shift(bit_count(product) - lesser(bit_count(product), 32)) {
  std::vector<Word> words(3 * limbs);
  Integer row, top;
  for (const sunzi_range range : {SUNZI_UNSIGNED, SUNZI_SIGNED, SUNZI_SIGNED_LOW}) {
    mpz_sub_ui(row, product, range == SUNZI_SIGNED ? 1 : 0);
    mpz_fdiv_q_2exp(row, row, range == SUNZI_UNSIGNED ? 0 : 1);
    copy_limbs(&words[range * limbs], limbs, magnitude(row));
    (range == SUNZI_UNSIGNED ? mpz_cdiv_q_2exp : mpz_fdiv_q_2exp)(top, row, shift);
    tops[range] = low_word(top);
  }
  rows = program.allocate(words.size(), words.data());
}

void launch_settle(Chain &chain, Magnitudes xs, const Planes &sum, size_t n, sunzi_range range, const Bounds &bounds) {
  assert(sum.count == 2 || sum.count == 3);
  const Launching &launching = chain.launching();
  const size_t items = launching.tile.items();
  const size_t wanted = ceil_div(launching.least_groups * costs::device_items_per_unit, n);
  const size_t length = greater(ceil_div(bounds.limbs, lesser(wanted, items)), costs::least_device_segment_limbs);
  const size_t segments = ceil_div(bounds.limbs, length);
  const Settling settling{sum.words,
                          n,
                          sum.count,
                          sum.gap,
                          bounds.limbs,
                          segments,
                          xs.words.offset,
                          xs.limbs,
                          xs.negative.offset,
                          range * bounds.limbs,
                          bounds.shift,
                          bounds.tops[SUNZI_UNSIGNED],
                          range != SUNZI_UNSIGNED ? bounds.tops[range] : 0};
  chain.launch(Entry::settle, {1, 1, ceil_div(n, items / segments)}, 4 * length, xs.words.buffer, xs.negative.buffer,
               sum.words.start.buffer, bounds.rows.get(), Chain::ByValue{settling}, Chain::Lines{});
}

} // namespace sunzi::gpu

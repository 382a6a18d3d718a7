// Compiled once per tier: the products of points, and the table of the complex engine's kernels.
#include "fft/complex/bound.hpp"
#include "fft/complex/engine/blocks.hpp"
#include "fft/complex/engine/digits.hpp"

namespace sunzi::SUNZI_TIER::engine {
namespace {

void cut(Word *digits, const mp_limb_t *limbs, size_t count, size_t digit_bits) {
  with_constant<complex::least_digit_bits, complex::most_digit_bits>(digit_bits, [=]<size_t Bits>() {
    if constexpr (lanes == 2)
      cut_digits<Bits, 0, 1, 2, 3>(digits, limbs, count);
    else if constexpr (lanes == 4)
      cut_digits<Bits, 0, 1>(digits, limbs, count);
    else
      cut_digits<Bits, 0>(digits, limbs, count);
  });
}

Word join(mp_limb_t *limbs, const Word *coefficients, size_t count, size_t digit_bits, double scale, Word carry) {
  with_constant<complex::least_digit_bits, complex::most_digit_bits>(
      digit_bits, [&]<size_t Bits>() { carry = join_digits<Bits>(limbs, coefficients, count, scale, carry); });
  return carry;
}

void split_runs(Word *rows, const Word *const *runs, const Strip &strip) {
  if (strip.runs == 8)
    return split_eight_runs(rows, runs, strip);
  with_constant<1, 3>(strip.runs / 2, [&]<size_t Pairs>() { split_odd_runs<2 * Pairs + 1>(rows, runs, strip); });
}

void merge_runs(Word *const *runs, const Word *rows, const Strip &strip) {
  if (strip.runs == 8)
    return merge_eight_runs(runs, rows, strip);
  with_constant<1, 3>(strip.runs / 2, [&]<size_t Pairs>() { merge_odd_runs<2 * Pairs + 1>(runs, rows, strip); });
}

template <Way way> void pass(Word *points, size_t quarter, size_t count, Node node) {
  if (node.is_real)
    return pass_real_node<way, 4>(points, quarter / lanes, count / lanes);
  RootSupply supply;
  pass_node<way, 4>(points, quarter / lanes, count / lanes, supply.nodes(node.index, 1).roots(0));
}

void sweep(const Steps &steps, size_t points, Node node, bool is_split) {
  const size_t count = is_split ? 4 : 1;
  RootSupply supply;
  with_constant<bit_length(tile_points), bit_length(complex::engine::most_block_points)>(
      bit_length(points / count), [&]<size_t Length>() {
        sweep_nodes<size_t{1} << (Length - 1)>(steps, count * node.index, count, node.is_real, supply);
      });
}

void multiply(Word *sum, const Word *a, const Word *b, size_t points, bool adding) {
  for (size_t f = 0; f < points / lanes; ++f)
    put(sum, f, adding ? plus_product(get(sum, f), get(a, f), get(b, f)) : times(get(a, f), get(b, f)));
}

// Count outputs for one integer. `entries` is the first one's entry for input 0.
template <size_t Count>
SUNZI_INLINE void sum_outputs(Word *out, const Word *entries, const Word *inputs, const MatrixJob &job,
                              TableLead<point_words> &lead) {
  Point sums[Count];
  SUNZI_UNROLL for (Point &sum : sums) sum = {0.0, 0.0};
  for (size_t j = 0; j < job.inputs; ++j, entries += job.input_step * point_words) {
    const Point x = get(inputs, j);
    SUNZI_UNROLL for (size_t i = 0; i < Count; ++i) {
      const Word *entry = entries + i * job.output_step * point_words;
      sums[i] =
          plus_product(sums[i], x, {as_reals(in_register(load(entry))), as_reals(in_register(load(entry + lanes)))});
      lead.pass_entry();
    }
  }
  SUNZI_UNROLL for (size_t i = 0; i < Count; ++i) put(out + i * job.spectrum_step, 0, sums[i]);
}

void multiply_matrix(const MatrixJob &job) {
  walk_matrix<point_words, 6>(job, []<size_t Count>(auto &&...arguments)
                                       __attribute__((always_inline)) { sum_outputs<Count>(arguments...); });
}

} // namespace
} // namespace sunzi::SUNZI_TIER::engine

constinit const sunzi::complex::engine::Kernels sunzi::SUNZI_TIER::engine_kernels{
    .lanes = lanes,
    .tile_points = engine::tile_points,
    .cut = engine::cut,
    .join = engine::join,
    .split_runs = engine::split_runs,
    .merge_runs = engine::merge_runs,
    .split = engine::pass<engine::Way::down>,
    .merge = engine::pass<engine::Way::up>,
    .sweep = engine::sweep,
    .multiply = engine::multiply,
    .multiply_matrix = engine::multiply_matrix,
};

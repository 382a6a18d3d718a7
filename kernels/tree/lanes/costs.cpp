#include "kernels/tree/lanes/costs.hpp"

#include "kernels/gentle/kernels.hpp"
#include "kernels/tree/costs.hpp"

#include <utility>

namespace sunzi {
namespace {

constexpr auto real = CostModel::real;

// The share of a vector's work that one integer bears.
double share_of(size_t width) { return width == 1 ? 1 / real(complex::active_kernels().lanes) : 1; }

// A dense product of `tiles` vectors of words and that many digits.
void add_dense(LaneWork &work, const Grouping &words, size_t moduli, size_t width, size_t digits) {
  const size_t tiles = ceil_div(words.words, width);
  (words.narrow ? work.narrow_product : work.wide_product) += share_of(width) * real(tiles * digits);
  (words.narrow ? work.narrow_word : work.wide_word) += share_of(width) * real(tiles);
  work.member += words.members > 1 ? share_of(width) * real(ceil_div(moduli, width)) : 0;
}

// Of `tiles` vectors of rows, in runs of that length.
void add_rows(LaneWork &work, const gentle::RowShape &shape, size_t tiles, size_t run, size_t width, bool reducing) {
  work.row_product += share_of(width) * real(tiles * run * shape.digits);
  (reducing ? work.split_row_digit : work.joined_row_digit) +=
      share_of(width) * real(tiles * shape.moduli * shape.digits);
  (reducing ? work.built_word : work.built_row) +=
      real(tiles * width * (reducing ? gentle::splitting_entries(shape) : 1));
}

} // namespace

RouteCost cost_of(const LaneWork &work, const LaneCosts &costs) {
  RouteCost cost{};
  for (size_t i = 0; i < std::size(lane_measures<double>); ++i)
    (i < converting_measures ? cost.each : cost.setup) +=
        work.*lane_measures<double>[i].field * real(costs.*lane_measures<size_t>[i].field);
  return cost;
}

void add_level(LaneWork &work, const LaneLevelPlan &level) {
  const double share = share_of(level.width) * real(level.nodes);
  const size_t points = level.format.points, n = level.child_digits, w = level.chunk_digits;
  const size_t chunk_vectors = level.has_rows_in_lanes() ? ceil_div(level.chunks, level.lanes) : level.chunks;
  const size_t transforms = level.arity + chunk_vectors;
  // A pruned pass saves about half of one level.
  const size_t pruned =
      (n <= points ? level.arity : 0) + (level.descending && level.is_root && w <= points ? chunk_vectors : 0);
  work.point_level += share * real(points) * (real(transforms * (bit_length(points) - 1)) - real(pruned) / 2);
  if (16 * points * level.lanes > first_cache_bytes / 2)
    work.spilled_point += share * real(transforms * points);
  work.call += share * real(transforms);
  const bool whole = level.descending ? !level.is_root : level.has_rows_in_lanes();
  work.digit += share * real(level.arity * n + chunk_vectors * (whole ? n + w : level.descending ? w : 2 * w));

  const complex::MatrixShape matrix = level.matrix();
  const double table_words = real(matrix.table_words(level.lanes));
  work.point_product += share * real(matrix.outputs(level.lanes) * matrix.terms * points);
  work.cached_word += share_of(level.width) * table_words;
  work.built_word += table_words;
  const size_t bits = level.format.digit_bits;
  work.built_limb_product += real(level.nodes * level.arity * level.width) *
                             CostModel::limb_products(limbs_for(n * bits), limbs_for((level.chunks * w + n) * bits));
}

void add_leaves(LaneWork &work, const LaneLeafPlan &leaves, size_t moduli, bool reducing) {
  const double share = share_of(leaves.width);
  work.call += share * real(leaves.leaves);
  if (leaves.is_gentle())
    return add_rows(work, leaves.rows, leaves.tiles(), leaves.most_tiles(), leaves.width, reducing);
  const DenseArithmetic &kind = dense_arithmetic(leaves.words, reducing);
  const size_t digits = (reducing ? leaves.values.point_bits : leaves.cofactor_bits) / kind.digit_bits + 1;
  add_dense(work, leaves.words, moduli, leaves.width, digits);
  work.dense_digit += 2 * share * real(leaves.leaves * digits);
  const double table_words = real(leaves.tiles() * leaves.width * digits * (reducing ? kind.pieces : 1));
  work.cached_word += table_words / real(leaves.width == 1 ? lane_panel : 1);
  work.built_word += table_words;
}

void place_tables(LaneWork &work) {
  const auto beyond = [&](size_t cache_bytes) {
    return work.cached_word * std::fmax(0, 1 - real(cache_bytes) / (8 * work.built_word + 1));
  };
  work.streamed_word = beyond(second_cache_bytes);
  work.far_word = beyond(third_cache_bytes);
}

LaneWork dense_work(const Leaf &all, LaneJob job, const LaneCosts &costs) {
  const size_t width = job.batch ? 1 : complex::active_kernels().lanes;
  LaneWork best{};
  bool any = false;
  for_each_grouping(all, [&](const Grouping &words) {
    const DenseArithmetic &kind = dense_arithmetic(words, job.reducing);
    const size_t digits = 64 * all.limbs / kind.digit_bits + 1;
    LaneWork work{};
    add_dense(work, words, all.count, width, digits);
    work.dense_digit = share_of(width) * real(digits);
    work.built_word = real(words.words * (job.reducing ? lesser(digits, kind.most_digits) * kind.pieces : digits));
    work.cached_word = work.built_word / real(job.batch ? lane_panel : 1);
    place_tables(work);
    if (!std::exchange(any, true) || cost_of(work, costs).each < cost_of(best, costs).each)
      best = work;
  });
  return best;
}

LaneWork gentle_batch_work(const gentle::Prefix &rows, bool reducing) {
  LaneWork work{};
  add_rows(work, rows.shape, rows.rows, rows.rows, 1, reducing);
  return work;
}

} // namespace sunzi

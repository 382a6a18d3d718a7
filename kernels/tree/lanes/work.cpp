// The counts need only be proportional to the work, since the tuner fits the time of each operation to these same
// counts.
#include "kernels/tree/lanes/work.hpp"

#include "kernels/gentle/kernels.hpp"

namespace sunzi {
namespace {

using costs::real;
namespace lane = costs::lane;

// The share of a vector's work that one integer bears.
double share_of(size_t width) { return width == 1 ? 1 / real(complex::active_kernels().lanes) : 1; }

// A dense product of `tiles` vectors of words and that many digits.
void add_dense(LaneWork &work, const Grouping &words, size_t moduli, size_t width, size_t digits) {
  const size_t tiles = ceil_div(words.words, width);
  work[words.narrow ? lane::narrow_product : lane::wide_product] += share_of(width) * real(tiles * digits);
  work[words.narrow ? lane::narrow_word : lane::wide_word] += share_of(width) * real(tiles);
  work[lane::member] += words.members > 1 ? share_of(width) * real(ceil_div(moduli, width)) : 0;
}

// Of `tiles` vectors of rows, in runs of that length.
void add_rows(LaneWork &work, const gentle::RowShape &shape, size_t tiles, size_t run, size_t width, bool reducing) {
  work[lane::row_product] += share_of(width) * real(tiles * run * shape.digits);
  work[reducing ? lane::split_row_digit : lane::joined_row_digit] +=
      share_of(width) * real(tiles * shape.moduli * shape.digits);
  work[reducing ? lane::built_word : lane::built_row] +=
      real(tiles * width * (reducing ? gentle::splitting_entries(shape) : 1));
}

} // namespace

void add_level(LaneWork &work, const LaneLevelPlan &level) {
  const double share = share_of(level.width) * real(level.nodes);
  const size_t points = level.format.points, n = level.child_digits, w = level.chunk_digits;
  const size_t chunk_vectors = level.has_rows_in_lanes() ? ceil_div(level.chunks, level.lanes) : level.chunks;
  const size_t transforms = level.arity + chunk_vectors;
  // A transform is pruned where half of its input is zeros, or half of its output is not wanted.
  const size_t pruned =
      (n <= points ? level.arity : 0) + (level.descending && level.is_root && w <= points ? chunk_vectors : 0);
  work[lane::point_level] +=
      share * real(points) * (real(transforms * (bit_length(points) - 1)) - real(pruned) * costs::pruned_level_share);
  if (real(16 * points * level.lanes) > costs::spilling_cache_share * costs::first_cache_bytes)
    work[lane::spilled_point] += share * real(transforms * points);
  work[lane::call] += share * real(transforms);
  const bool whole = level.descending ? !level.is_root : level.has_rows_in_lanes();
  work[lane::digit] += share * real(level.arity * n + chunk_vectors * (whole ? n + w : level.descending ? w : 2 * w));

  const complex::MatrixShape matrix = level.matrix();
  const double table_words = real(matrix.table_words(level.lanes));
  work[lane::point_product] += share * real(matrix.outputs(level.lanes) * matrix.terms * points);
  work[lane::cached_word] += share_of(level.width) * table_words;
  work[lane::built_word] += table_words;
  const size_t bits = level.format.digit_bits;
  work[lane::built_limb_product] +=
      real(level.nodes * level.arity * level.width) *
      costs::long_products(real(limbs_for(n * bits)), real(limbs_for((level.chunks * w + n) * bits)));
}

void add_leaves(LaneWork &work, const LaneLeafPlan &leaves, size_t moduli, bool reducing) {
  const double share = share_of(leaves.width);
  work[lane::call] += share * real(leaves.leaves);
  if (leaves.is_gentle())
    return add_rows(work, leaves.rows, leaves.tiles(), leaves.most_tiles(), leaves.width, reducing);
  const DenseArithmetic &kind = dense_arithmetic(leaves.words.narrow, reducing);
  const size_t digits = (reducing ? leaves.values.point_bits : leaves.cofactor_bits) / kind.digit_bits + 1;
  add_dense(work, leaves.words, moduli, leaves.width, digits);
  work[lane::dense_digit] += 2 * share * real(leaves.leaves * digits);
  const double table_words = real(leaves.tiles() * leaves.width * digits * (reducing ? kind.pieces : 1));
  work[lane::cached_word] += table_words / real(leaves.width == 1 ? lane_panel : 1);
  work[lane::built_word] += table_words;
}

void place_tables(LaneWork &work) {
  const auto beyond = [&](size_t cache_bytes) {
    return work[lane::cached_word] * std::fmax(0, 1 - real(cache_bytes) / (8 * work[lane::built_word] + 1));
  };
  work[lane::streamed_word] = beyond(costs::second_cache_bytes);
  work[lane::far_word] = beyond(costs::third_cache_bytes);
}

LaneWork dense_work(const BasisView &all, LaneJob job) {
  const size_t width = job.batch ? 1 : complex::active_kernels().lanes;
  const Grouping words = cheapest_grouping(all, dense_arithmetic(true, job.reducing).digit_bits,
                                           dense_arithmetic(false, job.reducing).digit_bits);
  const DenseArithmetic &kind = dense_arithmetic(words.narrow, job.reducing);
  const size_t digits = 64 * all.limbs / kind.digit_bits + 1;
  LaneWork work{};
  add_dense(work, words, all.count, width, digits);
  work[lane::dense_digit] = share_of(width) * real(digits);
  work[lane::built_word] = real(words.words * (job.reducing ? lesser(digits, kind.most_digits) * kind.pieces : digits));
  work[lane::cached_word] = work[lane::built_word] / real(job.batch ? lane_panel : 1);
  place_tables(work);
  return work;
}

LaneWork gentle_batch_work(const gentle::Prefix &rows, bool reducing) {
  LaneWork work{};
  add_rows(work, rows.shape, rows.rows, rows.rows, 1, reducing);
  return work;
}

} // namespace sunzi

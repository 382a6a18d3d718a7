// Written by `./dev tune`. Every value here is measured, and the tier uses no other.
// CPU: AMD EPYC, Zen 5
#pragma once

#include "costs/table.hpp"

namespace sunzi::avx512 {

inline constexpr costs::Table tuned = [] {
  costs::Table t{};
  t.product.schoolbook_limbs = {.from = 16, .to = 397};
  t.product.ntt_from_limbs = 224;
  t.product.complex_limbs = {.from = 125, .to = 23284};
  t.square.schoolbook_limbs = {.from = 24, .to = 311};
  t.square.ntt_from_limbs = 175;
  t.square.complex_limbs = {.from = 75, .to = 33530};
  t.threads_from_limbs = 4000;
  t.least_doubled_length = 2048;
  t.limb_product_ps = 489;
  t.long_product_ps = 1308;
  t.coefficient_product_ps = 405;
  t.butterfly_ps = 77;
  t.point_product_ps = 123;
  t.complex_butterfly_ps = 38;
  t.complex_point_product_ps = 107;
  t.streamed_word_ps = 152;
  t.leaf_limb_pair_ps = 90;
  t.leaf_limb_ps = 7033;
  t.word_product_ps = 47;
  t.half_word_product_ps = 20;
  t.scalar_narrow.reduce_limbs = 5;
  t.scalar_narrow.reconstruct_limbs = 3;
  t.scalar_wide.reduce_limbs = 7;
  t.scalar_wide.reconstruct_limbs = 8;
  t.scalar_packed.reduce_limbs = 5;
  t.scalar_packed.reconstruct_limbs = 2;
  t.dense_narrow.reconstruct_one_limbs = 151;
  t.dense_narrow.reduce_one_limbs = 270;
  t.dense_narrow.reduce_batch_limbs = 270;
  t.dense_narrow.reconstruct_batch_limbs = 248;
  t.dense_wide.reconstruct_one_limbs = 178;
  t.dense_wide.reduce_one_limbs = 270;
  t.dense_wide.reduce_batch_limbs = 270;
  t.dense_wide.reconstruct_batch_limbs = 228;
  t.gentle_reduce_one_limbs = 270;
  t.most_treeless_limbs = 21;
  t.lane_ps[costs::lane::point_level] = 161;
  t.lane_ps[costs::lane::spilled_point] = 681;
  t.lane_ps[costs::lane::digit] = 3101;
  t.lane_ps[costs::lane::dense_digit] = 0;
  t.lane_ps[costs::lane::call] = 0;
  t.lane_ps[costs::lane::point_product] = 875;
  t.lane_ps[costs::lane::narrow_product] = 322;
  t.lane_ps[costs::lane::wide_product] = 483;
  t.lane_ps[costs::lane::narrow_word] = 3046;
  t.lane_ps[costs::lane::wide_word] = 5038;
  t.lane_ps[costs::lane::member] = 2389;
  t.lane_ps[costs::lane::row_product] = 623;
  t.lane_ps[costs::lane::split_row_digit] = 1003;
  t.lane_ps[costs::lane::joined_row_digit] = 2252;
  t.lane_ps[costs::lane::cached_word] = 28;
  t.lane_ps[costs::lane::streamed_word] = 49;
  t.lane_ps[costs::lane::far_word] = 125;
  t.lane_ps[costs::lane::built_word] = 1311;
  t.lane_ps[costs::lane::built_limb_product] = 6281;
  t.lane_ps[costs::lane::built_row] = 999853;
  t.most_gmp_product_limbs = 15;
  t.most_gmp_divisor_limbs = 34;
  t.most_lehmer_limbs = 62;
  t.most_gmp_gcd_limbs = 99;
  t.most_gmp_written_limbs = 268;
  t.most_merged_limbs = 68;
  t.most_divided_limbs = 47;
  t.most_whole_word_order = 148;
  return t;
}();

} // namespace sunzi::avx512

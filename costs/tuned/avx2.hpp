// Written by `./dev tune`. Every value here is measured, and the tier uses no other.
// CPU: AMD EPYC, Zen 3
#pragma once

#include "costs/table.hpp"

namespace sunzi::avx2 {

inline constexpr costs::Table tuned = [] {
  costs::Table t{};
  t.product.schoolbook_limbs = {.from = 20, .to = 206};
  t.product.ntt_from_limbs = 161;
  t.product.complex_limbs = {.from = 75, .to = 144184};
  t.square.ntt_from_limbs = 175;
  t.square.complex_limbs = {.from = 69, .to = 249152};
  t.threads_from_limbs = 4000;
  t.least_doubled_length = 1024;
  t.limb_product_ps = 815;
  t.long_product_ps = 3567;
  t.coefficient_product_ps = 719;
  t.butterfly_ps = 190;
  t.point_product_ps = 284;
  t.complex_butterfly_ps = 80;
  t.complex_point_product_ps = 206;
  t.streamed_word_ps = 206;
  t.leaf_limb_pair_ps = 267;
  t.leaf_limb_ps = 17432;
  t.word_product_ps = 140;
  t.half_word_product_ps = 54;
  t.scalar_narrow.reduce_limbs = 9;
  t.scalar_narrow.reconstruct_limbs = 4;
  t.scalar_wide.reduce_limbs = 10;
  t.scalar_wide.reconstruct_limbs = 10;
  t.scalar_packed.reduce_limbs = 6;
  t.scalar_packed.reconstruct_limbs = 3;
  t.dense_narrow.reconstruct_one_limbs = 118;
  t.dense_narrow.reduce_one_limbs = 270;
  t.dense_narrow.reduce_batch_limbs = 270;
  t.dense_narrow.reconstruct_batch_limbs = 193;
  t.dense_wide.reconstruct_one_limbs = 108;
  t.dense_wide.reduce_one_limbs = 178;
  t.dense_wide.reduce_batch_limbs = 178;
  t.dense_wide.reconstruct_batch_limbs = 139;
  t.gentle_reduce_one_limbs = 270;
  t.most_treeless_limbs = 26;
  t.lane_ps[costs::lane::point_level] = 437;
  t.lane_ps[costs::lane::spilled_point] = 82;
  t.lane_ps[costs::lane::digit] = 2685;
  t.lane_ps[costs::lane::dense_digit] = 68;
  t.lane_ps[costs::lane::call] = 17117;
  t.lane_ps[costs::lane::point_product] = 606;
  t.lane_ps[costs::lane::narrow_product] = 436;
  t.lane_ps[costs::lane::wide_product] = 638;
  t.lane_ps[costs::lane::narrow_word] = 3847;
  t.lane_ps[costs::lane::wide_word] = 7898;
  t.lane_ps[costs::lane::member] = 3181;
  t.lane_ps[costs::lane::row_product] = 754;
  t.lane_ps[costs::lane::split_row_digit] = 1817;
  t.lane_ps[costs::lane::joined_row_digit] = 3579;
  t.lane_ps[costs::lane::cached_word] = 45;
  t.lane_ps[costs::lane::streamed_word] = 25;
  t.lane_ps[costs::lane::far_word] = 433;
  t.lane_ps[costs::lane::built_word] = 3007;
  t.lane_ps[costs::lane::built_limb_product] = 5868;
  t.lane_ps[costs::lane::built_row] = 1548809;
  t.most_gmp_product_limbs = 19;
  t.most_gmp_divisor_limbs = 100;
  t.most_lehmer_limbs = 81;
  t.most_gmp_gcd_limbs = 344;
  t.most_gmp_written_limbs = 372;
  t.most_merged_limbs = 114;
  t.most_divided_limbs = 81;
  t.most_whole_word_order = 69;
  return t;
}();

} // namespace sunzi::avx2

// Written by `./dev tune`. Every value here is measured, and the tier uses no other.
// CPU: AMD EPYC, Zen 5
#pragma once

#include "costs/table.hpp"

namespace sunzi::avx512ifma {

inline constexpr costs::Table tuned = [] {
  costs::Table t{};
  t.product.schoolbook_limbs = {.from = 14, .to = 397};
  t.product.ntt_from_limbs = 337;
  t.product.complex_limbs = {.from = 175, .to = 4510};
  t.square.schoolbook_limbs = {.from = 16, .to = 397};
  t.square.ntt_from_limbs = 243;
  t.square.complex_limbs = {.from = 136, .to = 9356};
  t.threads_from_limbs = 4000;
  t.least_doubled_length = 2048;
  t.limb_product_ps = 495;
  t.long_product_ps = 786;
  t.coefficient_product_ps = 416;
  t.butterfly_ps = 72;
  t.point_product_ps = 119;
  t.complex_butterfly_ps = 38;
  t.complex_point_product_ps = 107;
  t.streamed_word_ps = 187;
  t.leaf_limb_pair_ps = 65;
  t.leaf_limb_ps = 6085;
  t.word_product_ps = 40;
  t.scalar_narrow.reduce_limbs = 4;
  t.scalar_narrow.reconstruct_limbs = 3;
  t.scalar_wide.reduce_limbs = 5;
  t.scalar_wide.reconstruct_limbs = 4;
  t.scalar_packed.reduce_limbs = 3;
  t.scalar_packed.reconstruct_limbs = 2;
  t.dense_narrow.reconstruct_one_limbs = 118;
  t.dense_narrow.reduce_one_limbs = 270;
  t.dense_narrow.reduce_batch_limbs = 270;
  t.dense_narrow.reconstruct_batch_limbs = 292;
  t.dense_wide.reconstruct_one_limbs = 118;
  t.dense_wide.reduce_one_limbs = 270;
  t.dense_wide.reduce_batch_limbs = 270;
  t.dense_wide.reconstruct_batch_limbs = 228;
  t.gentle_reduce_one_limbs = 270;
  t.most_treeless_limbs = 10;
  t.lane_ps[costs::lane::point_level] = 300;
  t.lane_ps[costs::lane::spilled_point] = 1709;
  t.lane_ps[costs::lane::digit] = 2486;
  t.lane_ps[costs::lane::dense_digit] = 0;
  t.lane_ps[costs::lane::call] = 0;
  t.lane_ps[costs::lane::point_product] = 842;
  t.lane_ps[costs::lane::narrow_product] = 258;
  t.lane_ps[costs::lane::wide_product] = 462;
  t.lane_ps[costs::lane::narrow_word] = 4208;
  t.lane_ps[costs::lane::wide_word] = 5767;
  t.lane_ps[costs::lane::member] = 2548;
  t.lane_ps[costs::lane::row_product] = 465;
  t.lane_ps[costs::lane::split_row_digit] = 791;
  t.lane_ps[costs::lane::joined_row_digit] = 2934;
  t.lane_ps[costs::lane::cached_word] = 29;
  t.lane_ps[costs::lane::streamed_word] = 49;
  t.lane_ps[costs::lane::far_word] = 141;
  t.lane_ps[costs::lane::built_word] = 782;
  t.lane_ps[costs::lane::built_limb_product] = 7687;
  t.lane_ps[costs::lane::built_row] = 1151512;
  t.most_gmp_product_limbs = 15;
  t.most_gmp_divisor_limbs = 31;
  t.most_lehmer_limbs = 62;
  t.most_gmp_gcd_limbs = 108;
  t.most_gmp_written_limbs = 209;
  t.most_merged_limbs = 68;
  t.most_divided_limbs = 43;
  return t;
}();

} // namespace sunzi::avx512ifma

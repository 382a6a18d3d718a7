// Written by `./dev tune`. Every value here is measured, and the tier uses no other.
// CPU: Intel Xeon, Ice Lake
#pragma once

#include "costs/table.hpp"

namespace sunzi::avx512 {

inline constexpr costs::Table tuned = [] {
  costs::Table t{};
  t.product.schoolbook_limbs = {.from = 16, .to = 397};
  t.product.ntt_from_limbs = 190;
  t.product.complex_limbs = {.from = 97, .to = 9356};
  t.square.schoolbook_limbs = {.from = 30, .to = 115};
  t.square.ntt_from_limbs = 136;
  t.square.complex_limbs = {.from = 69, .to = 19403};
  t.threads_from_limbs = 4000;
  t.least_doubled_length = 2048;
  t.limb_product_ps = 679;
  t.long_product_ps = 2235;
  t.coefficient_product_ps = 583;
  t.butterfly_ps = 126;
  t.point_product_ps = 197;
  t.complex_butterfly_ps = 68;
  t.complex_point_product_ps = 166;
  t.streamed_word_ps = 495;
  t.leaf_limb_pair_ps = 182;
  t.leaf_limb_ps = 9100;
  t.word_product_ps = 100;
  t.half_word_product_ps = 36;
  t.scalar_narrow.reduce_limbs = 5;
  t.scalar_narrow.reconstruct_limbs = 3;
  t.scalar_wide.reduce_limbs = 10;
  t.scalar_wide.reconstruct_limbs = 8;
  t.scalar_packed.reduce_limbs = 5;
  t.scalar_packed.reconstruct_limbs = 3;
  t.dense_narrow.reconstruct_one_limbs = 178;
  t.dense_narrow.reduce_one_limbs = 270;
  t.dense_narrow.reduce_batch_limbs = 270;
  t.dense_narrow.reconstruct_batch_limbs = 228;
  t.dense_wide.reconstruct_one_limbs = 178;
  t.dense_wide.reduce_one_limbs = 270;
  t.dense_wide.reduce_batch_limbs = 269;
  t.dense_wide.reconstruct_batch_limbs = 228;
  t.gentle_reduce_one_limbs = 270;
  t.most_treeless_limbs = 23;
  t.lane_ps[costs::lane::point_level] = 868;
  t.lane_ps[costs::lane::spilled_point] = 3240;
  t.lane_ps[costs::lane::digit] = 7848;
  t.lane_ps[costs::lane::dense_digit] = 2621;
  t.lane_ps[costs::lane::call] = 0;
  t.lane_ps[costs::lane::point_product] = 2115;
  t.lane_ps[costs::lane::narrow_product] = 1048;
  t.lane_ps[costs::lane::wide_product] = 1403;
  t.lane_ps[costs::lane::narrow_word] = 1944;
  t.lane_ps[costs::lane::wide_word] = 0;
  t.lane_ps[costs::lane::member] = 5330;
  t.lane_ps[costs::lane::row_product] = 1261;
  t.lane_ps[costs::lane::split_row_digit] = 2280;
  t.lane_ps[costs::lane::joined_row_digit] = 6856;
  t.lane_ps[costs::lane::cached_word] = 7;
  t.lane_ps[costs::lane::streamed_word] = 226;
  t.lane_ps[costs::lane::far_word] = 1021;
  t.lane_ps[costs::lane::built_word] = 2651;
  t.lane_ps[costs::lane::built_limb_product] = 13811;
  t.lane_ps[costs::lane::built_row] = 2652174;
  t.most_gmp_product_limbs = 17;
  t.most_gmp_divisor_limbs = 41;
  t.most_lehmer_limbs = 96;
  t.most_gmp_gcd_limbs = 373;
  t.most_gmp_written_limbs = 291;
  t.most_merged_limbs = 88;
  t.most_divided_limbs = 62;
  t.most_whole_word_order = 97;
  return t;
}();

} // namespace sunzi::avx512

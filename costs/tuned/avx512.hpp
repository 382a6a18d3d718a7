// Only the products' limits are measured, on a Skylake. The other values here are estimates, and those that are not
// here are avx2's. `./dev tune` replaces this file on a CPU with AVX-512.
#pragma once

#include "costs/tuned/avx2.hpp"

namespace sunzi::avx512 {

inline constexpr costs::Table tuned = [] {
  costs::Table t = avx2::tuned;
  // Measured.
  t.product.schoolbook_limbs = {24, 224};
  t.product.ntt_from_limbs = 175;
  t.square.ntt_from_limbs = 190;
  t.threads_from_limbs = 4000;
  // Estimated.
  t.product.complex_limbs = t.square.complex_limbs = {.from = 100, .to = 30000};
  t.scalar_narrow = t.scalar_wide = t.scalar_packed = {.reduce_limbs = 4, .reconstruct_limbs = 5};
  t.dense_narrow = t.dense_wide = {
      .reduce_one_limbs = 300, .reduce_batch_limbs = 350, .reconstruct_one_limbs = 250, .reconstruct_batch_limbs = 350};
  t.gentle_reduce_one_limbs = 180;
  using namespace costs::lane;
  for (const auto &[operation, ps] : {std::pair{point_level, 280}, {spilled_point, 300},    {digit, 500},
                                      {dense_digit, 500},          {call, 10000},           {point_product, 560},
                                      {narrow_product, 320},       {wide_product, 480},     {narrow_word, 1500},
                                      {wide_word, 3000},           {member, 800},           {row_product, 550},
                                      {split_row_digit, 500},      {joined_row_digit, 700}, {cached_word, 30},
                                      {streamed_word, 60},         {far_word, 300},         {built_word, 1500},
                                      {built_limb_product, 5000},  {built_row, 1000000}})
    t.lane_ps[operation] = ps;
  t.butterfly_ps = 170;
  t.point_product_ps = 170;
  t.complex_butterfly_ps = 80;
  t.complex_point_product_ps = 80;
  t.streamed_word_ps = 600;
  t.leaf_limb_pair_ps = 260;
  t.leaf_limb_ps = 8000;
  t.long_product_ps = 6000;
  t.word_product_ps = 100;
  t.half_word_product_ps = 28;
  return t;
}();

} // namespace sunzi::avx512

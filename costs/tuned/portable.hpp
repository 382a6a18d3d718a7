// Every value but the last two is measured by `./dev tune`. The tier uses no other.
// CPU: AMD EPYC, Zen 3
#pragma once

#include "costs/table.hpp"

namespace sunzi::portable {

inline constexpr costs::Table tuned = [] {
  costs::Table t{};
  t.product.ntt_from_limbs = 23284;
  t.product.complex_limbs = {.from = 125, .to = 249152};
  t.product.fftw_limbs = {.from = 249152, .to = 298983};
  t.square.ntt_from_limbs = 23284;
  t.square.complex_limbs = {.from = 161, .to = 249152};
  t.square.fftw_limbs = {.from = 249152, .to = 298983};
  t.threads_from_limbs = 4000;
  t.least_doubled_length = 512;
  t.limb_product_ps = 855;
  t.long_product_ps = 4540;
  t.coefficient_product_ps = 750;
  t.butterfly_ps = 874;
  t.point_product_ps = 1728;
  t.complex_butterfly_ps = 180;
  t.complex_point_product_ps = 409;
  t.streamed_word_ps = 269;
  t.leaf_limb_pair_ps = 1306;
  t.leaf_limb_ps = 17152;
  t.word_product_ps = 832;
  t.dense_narrow.reconstruct_one_limbs = 81;
  t.dense_narrow.reduce_one_limbs = 310;
  t.dense_narrow.reduce_batch_limbs = 205;
  t.dense_narrow.reconstruct_batch_limbs = 105;
  t.dense_wide.reconstruct_one_limbs = 147;
  t.dense_wide.reduce_one_limbs = 336;
  t.dense_wide.reduce_batch_limbs = 205;
  t.dense_wide.reconstruct_batch_limbs = 105;
  t.gentle_reduce_one_limbs = 189;
  t.most_treeless_limbs = 190;
  t.most_gmp_product_limbs = 147;
  t.most_gmp_divisor_limbs = 100;
  t.most_lehmer_limbs = 81;
  t.most_gmp_gcd_limbs = 344;
  t.most_gmp_written_limbs = 1280;
  // Not measured: the tuner finds 205 and 147, near which some shapes of moduli lose a tenth.
  t.most_merged_limbs = 200;
  t.most_divided_limbs = 110;
  return t;
}();

} // namespace sunzi::portable

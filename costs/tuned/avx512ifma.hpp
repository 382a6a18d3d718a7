// Nothing here is measured. The values are estimated from avx512's by counts of instructions, and those that are not
// here are avx512's. `./dev tune` replaces this file on a CPU with IFMA.
#pragma once

#include "costs/tuned/avx512.hpp"

namespace sunzi::avx512ifma {

inline constexpr costs::Table tuned = [] {
  costs::Table t = avx512::tuned;
  t.product = {.schoolbook_limbs = {20, 385}, .complex_limbs = {200, 4000}, .fftw_limbs = {}, .ntt_from_limbs = 250};
  t.square = {.schoolbook_limbs = {32, 385}, .complex_limbs = {160, 4000}, .fftw_limbs = {}, .ntt_from_limbs = 180};
  t.threads_from_limbs = 10000;
  t.scalar_narrow = t.scalar_wide = t.scalar_packed = {.reduce_limbs = 3, .reconstruct_limbs = 6};
  t.dense_narrow = {
      .reduce_one_limbs = 350, .reduce_batch_limbs = 450, .reconstruct_one_limbs = 300, .reconstruct_batch_limbs = 450};
  t.dense_wide = {
      .reduce_one_limbs = 233, .reduce_batch_limbs = 300, .reconstruct_one_limbs = 200, .reconstruct_batch_limbs = 300};
  t.gentle_reduce_one_limbs = 210;
  t.butterfly_ps = 100;
  t.point_product_ps = 80;
  t.streamed_word_ps = 600;
  t.leaf_limb_pair_ps = 100;
  t.leaf_limb_ps = 5000;
  t.long_product_ps = 3000;
  t.word_product_ps = 35;
  return t;
}();

} // namespace sunzi::avx512ifma

// The sizes at which the planner changes its mind, as lengths of products of moduli. They affect speed only.
// docs/performance.md says how they were measured.
#pragma once

#include "simd/tier.hpp"
#include "support/word.hpp"

#include <initializer_list>

namespace sunzi {

struct Thresholds {
  // For one integer, the portable kernels win up to these.
  size_t scalar_reduce_limbs, scalar_reconstruct_limbs;
  // Above these, halving a leaf saves more than GMP's divisions or products cost.
  size_t reduce_leaf_limbs, reconstruct_one_leaf_limbs, reconstruct_batch_leaf_limbs;
  // For one integer, vector leaves win up to these. Beyond, GMP does most of the work, and their tables leave the
  // cache.
  size_t vector_reduce_limbs, vector_reconstruct_limbs;
};

// The avx512ifma row is scaled from the avx512 row by counts of instructions, not measured.
constexpr Thresholds thresholds_of(Tier tier) {
  switch (tier) {
  case Tier::avx2:
    return {3, 6, 520, 130, 240, 1800, 200};
  case Tier::avx512:
    return {3, 6, 1600, 260, 520, 2700, 420};
  case Tier::avx512ifma:
    return {3, 6, 3300, 330, 820, 26000, 1000};
  default:
    return {0, 0, 130, 40, 40, 0, 0};
  }
}

// The rows are for narrow words. Wide ones cost the vector kernels half as much again, and GMP no more.
constexpr Thresholds for_wide_words(Thresholds t) {
  for (size_t *limbs :
       {&t.reduce_leaf_limbs, &t.reconstruct_batch_leaf_limbs, &t.vector_reduce_limbs, &t.vector_reconstruct_limbs})
    *limbs = *limbs * 2 / 3;
  return t;
}

// The product tree goes down to this, and the leanest plan has portable leaves of this size.
constexpr size_t finest_leaf_limbs = 24;

// For the cofactor tables of a batch plan, which grow with the leaves while their gain shrinks with the tree.
constexpr size_t most_batch_cofactor_bytes = size_t{64} << 20;

// With fewer integers, a vector of them is mostly idle lanes.
constexpr size_t least_batch_integers = 3;

// With fewer moduli, turning a batch into lanes costs more than the lanes save.
constexpr size_t least_vector_reduced_moduli = 2;

} // namespace sunzi

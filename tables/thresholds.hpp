// The sizes at which the planner changes its mind, as lengths of products of moduli. They affect speed only.
// docs/performance.md says how they were measured.
#pragma once

#include "simd/tier.hpp"
#include "support/word.hpp"

namespace sunzi {

struct Thresholds {
  // For one integer, the portable kernels win up to these.
  size_t scalar_reduce_limbs, scalar_reconstruct_limbs;
  // Above these, halving a leaf saves more than GMP's divisions or products cost.
  size_t reduce_leaf_limbs, reconstruct_one_leaf_limbs, reconstruct_batch_leaf_limbs;
};

constexpr Thresholds thresholds_of(Tier tier) {
  switch (tier) {
  case Tier::avx2:
    return {4, 8, 1600, 200, 400};
  case Tier::avx512:
    return {4, 8, 3200, 260, 520};
  case Tier::avx512ifma:
    return {4, 8, 6400, 400, 820};
  default:
    return {0, 0, 200, 64, 64};
  }
}

// The product tree goes down to this, and the leanest plan has portable leaves of this size.
constexpr size_t finest_leaf_limbs = 24;

// The cofactor tables of all leaves together. One integer reads each entry once, so they must stay in cache; a batch
// shares each read, and only the set-up and the memory count.
constexpr size_t most_cofactor_bytes_for_one = size_t{3} << 20, most_cofactor_bytes_for_batch = size_t{64} << 20;

// With fewer integers, a vector of them is mostly idle lanes.
constexpr size_t least_batch_integers = 3;

} // namespace sunzi

// The sizes at which the planners change their minds. They affect speed only. `./dev tune` measures them, and writes
// each tier's file in tables/tuned/.
#pragma once

#include "simd/tier.hpp"
#include "support/word.hpp"

#include <initializer_list>

namespace sunzi {

// In picoseconds, for kernels/tree/costs.hpp.
struct TreeCosts {
  size_t butterfly;      // one point through one level of a transform
  size_t point_product;  // added to a sum, in cache
  size_t streamed_word;  // of a table beyond the second cache
  size_t leaf_limb_pair; // a leaf of n limbs costs n^2 of these,
  size_t leaf_limb;      // and n of these
  size_t full_product;   // a by b limbs costs a sqrt(b) of these
};

// As lengths of products of moduli.
struct ConversionThresholds {
  // For one integer, the portable kernels win up to these.
  size_t scalar_reduce_limbs, scalar_reconstruct_limbs;
  // The dense kernels beat a tree up to these.
  size_t dense_reduce_one_limbs, dense_reduce_batch_limbs, dense_reconstruct_one_limbs, dense_reconstruct_batch_limbs;
  TreeCosts tree;
};

// Half open, and empty where a method never wins.
struct LimbRange {
  size_t from, to;
};

// As lengths of two equal operands.
struct ProductThresholds {
  struct Row {
    LimbRange schoolbook, fftw;
    size_t ntt_from;
  } product, square;
  size_t threads_from;
};

struct Thresholds {
  ConversionThresholds conversions;
  ProductThresholds products;
};

} // namespace sunzi

#include "tables/tuned/avx2.hpp"
#include "tables/tuned/avx512.hpp"
#include "tables/tuned/avx512ifma.hpp"
#include "tables/tuned/neon.hpp"
#include "tables/tuned/portable.hpp"

namespace sunzi {

constexpr const Thresholds &thresholds_of(Tier tier) { return SUNZI_OF_TIER(tier, thresholds); }

// The tables are for narrow words. With IFMA, wide ones cost the dense kernels half as much again, and a tree no more.
constexpr ConversionThresholds for_wide_words(ConversionThresholds t) {
  for (size_t *limbs : {&t.dense_reduce_one_limbs, &t.dense_reduce_batch_limbs, &t.dense_reconstruct_one_limbs,
                        &t.dense_reconstruct_batch_limbs})
    *limbs = *limbs * 2 / 3;
  return t;
}

// Lehmer's steps take up to this many limbs off a pair, and a half-gcd more. GMP's gcd wins up to the second.
constexpr size_t lehmer_limbs = 40, gmp_gcd_limbs = 400;

// With fewer integers, a vector of them is mostly idle lanes.
constexpr size_t least_batch_integers = 3;

// Gentle leaves bring forward the point where a tree reduces one integer faster.
constexpr ConversionThresholds for_gentle_rows(ConversionThresholds t) {
  t.dense_reduce_one_limbs = t.dense_reduce_one_limbs * 3 / 5;
  return t;
}

// On shorter gentle rows, a dense kernel is faster.
constexpr size_t least_gentle_row_bits(Tier tier) { return tier == Tier::portable ? 128 : 0; }

// In picoseconds, for a product in a tile of a matrix modulo a word or a half-word.
struct MatrixCosts {
  size_t word_product, half_word_product;
};
constexpr MatrixCosts matrix_costs(Tier tier) {
  constexpr MatrixCosts by_tier[] = {{450, 0}, {112, 54}, {100, 28}, {35, 0}, {112, 54}};
  return by_tier[static_cast<size_t>(tier)];
}

// With fewer moduli, turning a batch into lanes costs more than the lanes save.
constexpr size_t least_vector_reduced_moduli = 2;

} // namespace sunzi

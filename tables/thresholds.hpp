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

// The parts of the time of a lane tree or a vector kernel, for kernels/tree/lanes/costs.hpp. Each is for a whole
// vector, up to `cached_word`.
template <class T> struct LaneMeasures {
  T point_level;    // one point through one level of a transform
  T spilled_point;  // of a transform that outgrows the first cache
  T digit;          // cut or joined
  T dense_digit;    // the same, by a dense kernel or leaf
  T call;           // of a transform or a leaf
  T point_product;  // added to a sum
  T narrow_product; // of a digit and a word
  T wide_product;
  T narrow_word; // between a sum of those and a residue
  T wide_word;
  T member;          // of a word that several moduli share
  T row_product;     // of a digit and a gentle row's d
  T split_row_digit; // for each modulus of the row
  T joined_row_digit;
  T cached_word;   // read from a table
  T streamed_word; // what that costs more beyond the second cache
  T far_word;      // and more again beyond the third
  // Building the tables.
  T built_word;
  T built_limb_product; // a division of a by b limbs has a sqrt(b) of these
  T built_row;
};

template <class T> struct LaneMeasure {
  const char *name;
  T LaneMeasures<T>::*field;
};
#define SUNZI_MEASURE(name) {#name, &LaneMeasures<T>::name}
template <class T>
constexpr LaneMeasure<T> lane_measures[] = {SUNZI_MEASURE(point_level),
                                            SUNZI_MEASURE(spilled_point),
                                            SUNZI_MEASURE(digit),
                                            SUNZI_MEASURE(dense_digit),
                                            SUNZI_MEASURE(call),
                                            SUNZI_MEASURE(point_product),
                                            SUNZI_MEASURE(narrow_product),
                                            SUNZI_MEASURE(wide_product),
                                            SUNZI_MEASURE(narrow_word),
                                            SUNZI_MEASURE(wide_word),
                                            SUNZI_MEASURE(member),
                                            SUNZI_MEASURE(row_product),
                                            SUNZI_MEASURE(split_row_digit),
                                            SUNZI_MEASURE(joined_row_digit),
                                            SUNZI_MEASURE(cached_word),
                                            SUNZI_MEASURE(streamed_word),
                                            SUNZI_MEASURE(far_word),
                                            SUNZI_MEASURE(built_word),
                                            SUNZI_MEASURE(built_limb_product),
                                            SUNZI_MEASURE(built_row)};
#undef SUNZI_MEASURE
// Those before the ones for building.
constexpr size_t converting_measures = 17;

// In picoseconds.
using LaneCosts = LaneMeasures<size_t>;

// For one integer, the portable kernels win up to these lengths of the product of the moduli.
struct ScalarLimits {
  size_t reduce_limbs, reconstruct_limbs;
};
constexpr size_t most_scalar_limbs = 24;

// As lengths of products of moduli.
struct ConversionThresholds {
  // For moduli of up to 50 bits, for wider ones, and for those that share words.
  ScalarLimits narrow, wide, packed;
  // The dense kernels beat a tree up to these.
  size_t dense_reduce_one_limbs, dense_reduce_batch_limbs, dense_reconstruct_one_limbs, dense_reconstruct_batch_limbs;
  TreeCosts tree;
  LaneCosts lanes;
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

// The data caches that the costs of trees count on.
constexpr size_t first_cache_bytes = size_t{32} << 10, second_cache_bytes = size_t{768} << 10,
                 third_cache_bytes = size_t{8} << 20;

// A dense reducer also finds the weights, where a tree would have left its leaves for reconstruction. Past this length
// a caller who reconstructs once would feel that, so the tuner looks no further on a vector tier.
constexpr size_t most_first_reducer_limbs = 270;

// No lane tree wins on a shorter product, on any tier.
constexpr size_t least_lane_limbs = 40;
// One is built only if it takes at most this share of the first route's time, which allows for the model's error.
constexpr double most_upgraded_cost = 0.9;
// This share of its time to reduce does not fall with the length of the integer.
constexpr double lane_fixed_share = 0.65;
// Planning one takes some microseconds, and waits until the calls have taken this long.
constexpr double least_planned_picoseconds = 60e6;
// Fewer integers so far say too little of how many will follow.
constexpr size_t least_past_integers = 16;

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

// How the planners turn counts of operations into time. The times are the tier's, from table.hpp. The weights here say
// what other work is worth in those operations; they were set from the benchmarks, and all tiers share them.
#pragma once

#include "costs/table.hpp"

#include <algorithm>
#include <cmath>

namespace sunzi::costs {

constexpr double real(size_t count) { return static_cast<double>(count); }

// The data caches that the plans count on. A tier's table serves many CPUs, so these are typical, not measured.
constexpr size_t first_cache_bytes = size_t{32} << 10, second_cache_bytes = size_t{768} << 10,
                 third_cache_bytes = size_t{8} << 20;

// Transforms, in butterflies

// Of one NTT, in either direction.
constexpr double butterflies(size_t length, size_t primes) {
  constexpr size_t cutting_levels = 4, radix_three_levels = 1, call_butterflies = 600;
  const size_t levels = bit_length(length) - 1 + (length % 3 == 0 ? radix_three_levels : 0) + cutting_levels;
  return real(primes * (length * levels + call_butterflies));
}

// The same for the complex engine, where a butterfly is one digit through one level. Longer spectra wait for the
// caches.
constexpr double complex_butterflies(size_t length) {
  constexpr size_t cutting_levels = 3, odd_radix_levels = 1, call_butterflies = 400, spilled_levels = 2, far_levels = 4;
  const size_t bytes = 2 * 8 * length;
  const size_t levels =
      bit_length(length - 1) + cutting_levels + ((length & (length - 1)) != 0 ? odd_radix_levels : 0) +
      (bytes > second_cache_bytes ? spilled_levels : 0) + (bytes > third_cache_bytes ? far_levels : 0);
  return real(length * levels + call_butterflies);
}
// FFTW's transforms, with their checks, take this many times as long.
constexpr double fftw_ratio = 2;

// A cyclic product is three transforms, and this many levels for the products of the points.
constexpr double pointwise_levels = 1.5;
// What is left of that where an operand has been transformed already, and what it grows by with weights.
constexpr double prepared_share = 0.7, weighted_ratio = 1.25;
// The calls and copies that a wrapped product takes, beside its short one.
constexpr double wrapping_limb_products = 100;
// To add a limb of a partial product to the whole, and to build a byte of a tree's table.
constexpr double added_limb_products = 0.6, built_byte_butterflies = 8;

// A product of polynomials is three transforms, and this much more for Garner's digits and the remainders.
constexpr double polynomial_product_ratio = 1.25;

// Products of integers

// Below the transforms, a product of a by b <= a limbs takes about a sqrt(b) steps: between Karatsuba's and Toom's.
inline double long_products(double a, double b) { return std::max(a, b) * std::sqrt(std::min(a, b)); }

inline double quadratic_product_ps(double a, double b) {
  return std::min(a * b * real(tuned().limb_product_ps), long_products(a, b) * real(tuned().long_product_ps));
}

// At any length, by the best method.
inline double product_ps(double a, double b) {
  constexpr double butterflies_per_limb_and_level = 42;
  const double by_transform = butterflies_per_limb_and_level * std::max(a, b) * std::log2(std::min(a, b) + 1);
  return std::min(quadratic_product_ps(a, b), by_transform * real(tuned().complex_butterfly_ps));
}

// Planned trees

// The building of a table is spread over so many conversions.
constexpr size_t expected_passes = 32;
// A batch takes this share of the time of its integers one by one.
constexpr double batch_share = 0.8;
// A gentle leaf has fewer chains of products to overlap than a batch, and its residues must be gathered.
constexpr double gentle_leaf_ratio = 1.3;

// One integer through a forest that is grown for it: so many products of half the length, for each of its levels.
inline double passing_ps(double limbs, bool reducing) {
  constexpr double reducing_products = 3.6, reconstructing_products = 3, leaf_levels = 6;
  return (reducing ? reducing_products : reconstructing_products) * std::max(std::log2(limbs) - leaf_levels, 1.0) *
         product_ps(limbs / 2, limbs / 2);
}

// One integer in one direction, through gentle rows of that many moduli and digits.
inline double gentle_rows_ps(size_t rows, size_t moduli, size_t digits) {
  constexpr double step_overhead_products = 0.25, products_per_limb_pair = 1.5;
  const double across = real(rows) * (real(digits) + step_overhead_products), within = real(2 * moduli * (digits + 1));
  return real(rows) * (across + within) * real(tuned().leaf_limb_pair_ps) / products_per_limb_pair;
}

// Lane trees

// How many of each lane::Operation one integer takes, and then building the tables.
using LaneWork = std::array<double, lane::operations>;

struct RouteCost {
  double each_ps, setup_ps;
};

inline RouteCost cost_of(const LaneWork &work) {
  const Table &t = tuned();
  RouteCost cost{};
  for (size_t i = 0; i < lane::operations; ++i)
    (i < lane::built_word ? cost.each_ps : cost.setup_ps) += work[i] * real(t.lane_ps[i]);
  return cost;
}

// A pruned pass saves this much of one level. A spectrum spills once it takes this share of the first cache.
constexpr double pruned_level_share = 0.5, spilling_cache_share = 0.5;
// This share of a lane tree's time to reduce does not fall with the length of the integer.
constexpr double lane_fixed_share = 0.65;

// Products of matrices. Scalar work is counted in products of limbs.

inline double scalar_ps(double limb_products) { return limb_products * real(tuned().limb_product_ps); }

// Entry by entry: to look at a pair of entries, and to call GMP on it.
constexpr double pair_limb_products = 6, gmp_call_limb_products = 14;
// By residues: to set up a basis, and more for each prime, or each gentle modulus to read.
constexpr double basis_limb_products = 7000, prime_limb_products = 700, gentle_modulus_limb_products = 1400;
// For each entry converted, and more for each of its residues and limbs.
constexpr double entry_limb_products = 17, residue_limb_products = 2, converted_limb_products = 1.5;
// A block beyond the first is not in the scratch that a thread keeps, and each of its words costs the second in faults.
constexpr size_t most_reused_words = size_t{6} << 20;
constexpr double fresh_word_limb_products = 2;
// By spectra: to set up, and to move a point of an entry.
constexpr double spectra_limb_products = 1400, moved_point_limb_products = 0.3;
// In products of residues: to reduce a sum, and a product whose sum is reduced as often as the largest moduli need.
constexpr double reduced_sum_products = 4, crowded_product_ratio = 1.2;
// In products of half-words: a product of two residues that are split in quarters, and to split or join one.
constexpr double quartered_half_word_products = 1.2, quartering_half_word_products = 20;
// A matrix's conversions take this share of the time of a planned tree's leaves.
constexpr double matrix_conversion_share = 0.6;

// Of an entry on a basis of primes. Dense kernels are quadratic, and trees grow far more slowly from where they win.
inline double prime_conversion_ps(double limbs) {
  constexpr double tree_limbs = 250, tree_growth_limbs = 40;
  const double pairs = limbs * std::min(limbs, tree_limbs + tree_growth_limbs * std::sqrt(limbs / tree_limbs));
  return matrix_conversion_share * pairs * real(tuned().leaf_limb_pair_ps) +
         converted_limb_products * limbs * real(tuned().limb_product_ps);
}

// Determinants

// An entry of Bareiss's elimination. On L limbs of two's complement it takes L (L + the first) products of limbs. On
// mpz it takes the second in calls, and the third in products of two minors.
constexpr double minor_limb_overhead = 2, minor_call_limb_products = 60, minor_products = 3;
// The loop: to set it up, for each prime, and for each pivot modulo a prime.
constexpr double loop_limb_products = 8000, loop_prime_limb_products = 600, pivot_limb_products = 200;
// In products of residues: what an elimination does with an entry beside its products, and to reduce an entry, with
// more for each of its limbs.
constexpr double eliminated_entry_products = 10, reduced_entry_products = 8, reduced_limb_products = 1.3;
// Lifting: to set it up; at each step, for each entry of the row and each of its residues; for a sparse product.
constexpr double lifting_limb_products = 30000, lifted_entry_limb_products = 40, lifted_residue_limb_products = 6;
constexpr double sparse_entry_limb_products = 1.5;

// Of an entry of a matrix that is multiplied by one row, where all such matrices take so many bytes.
inline double row_product_ps(size_t bytes) {
  constexpr double lone_row_ratio = 1.5;
  return lone_row_ratio * real(tuned().word_product_ps) +
         (bytes > third_cache_bytes ? real(tuned().streamed_word_ps) : 0);
}

// To join the digits of a residue of so many limbs, and to find its fraction.
inline double fraction_ps(double limbs) {
  constexpr double products_per_level = 1.5;
  return products_per_level * std::log2(limbs + 1) * product_ps(limbs / 2, limbs / 2);
}

// A random matrix's determinant is short of Hadamard's bound by log2(e)/2 bits a row.
constexpr size_t likely_slack_bits(size_t order) { return 3 * order / 4 + 16; }

} // namespace sunzi::costs

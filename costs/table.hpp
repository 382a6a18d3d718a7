// The costs and crossovers that depend on the CPU: those that weigh its vector units against its scalar multiplier or
// its memory. Each tier has one table of them in costs/tuned/, which `./dev tune` measures and writes. What all tiers
// share is in crossovers.hpp and model.hpp. Any value gives the same results; only the speed changes.
//
// A name ends in its unit. `ps` is picoseconds.
#pragma once

#include "support/word.hpp"

#include <array>
#include <atomic>

namespace sunzi::costs {

// For one integer, the scalar dense kernels beat the vector ones up to these lengths of the product of the moduli.
struct ScalarLimits {
  size_t reduce_limbs, reconstruct_limbs;
};

// The dense kernels beat a planned tree up to these lengths of the product of the moduli.
struct DenseLimits {
  size_t reduce_one_limbs, reduce_batch_limbs, reconstruct_one_limbs, reconstruct_batch_limbs;
};

// Half open, and empty where a method never wins.
struct Range {
  size_t from, to;
};

// Where each method wins, as lengths of two equal operands. GMP has the rest. A later range overrules an earlier
// one, and any of them the NTT, but for the schoolbook's.
struct ProductLimits {
  Range schoolbook_limbs, complex_limbs, fftw_limbs;
  size_t ntt_from_limbs;
};

// The operations that make up the time of a lane tree, or of the vector kernels that it competes with.
namespace lane {
enum Operation {
  // Converting, on a whole vector.
  point_level,    // one point through one level of a complex transform
  spilled_point,  // of a transform that outgrows the first cache
  digit,          // cut or joined
  dense_digit,    // the same, by a dense kernel or leaf
  call,           // of a transform or a leaf
  point_product,  // added to a sum
  narrow_product, // of a digit and a narrow word
  wide_product,   // or a wide one
  narrow_word,    // between a sum of those and a residue
  wide_word,
  member,           // of a word that several moduli share
  row_product,      // of a digit and a gentle row's d
  split_row_digit,  // for each modulus of the gentle row, reducing
  joined_row_digit, // and reconstructing
  // Converting, on one word of a table.
  cached_word,
  streamed_word, // what that costs more beyond the second cache
  far_word,      // and more again beyond the third
  // Building the tables.
  built_word,
  built_limb_product, // as long_products counts them
  built_row,
  operations
};
} // namespace lane

struct Table {
  // Conversions. Packed moduli are those that share words.
  ScalarLimits scalar_narrow, scalar_wide, scalar_packed;
  DenseLimits dense_narrow, dense_wide;
  size_t gentle_reduce_one_limbs; // in the place of the dense limit, where a tree would have gentle leaves
  size_t most_treeless_limbs;     // of an integer that each modulus of a tree had better divide by itself

  // Products.
  ProductLimits product, square;
  size_t threads_from_limbs;
  size_t least_doubled_length; // of a polynomial's spectrum that is made from one of half the length

  // GMP's own function wins up to these.
  size_t most_gmp_product_limbs; // of the shorter operand of mpz_mul, which saves us a copy
  size_t most_gmp_divisor_limbs; // for many remainders, against a stored reciprocal
  size_t most_gmp_gcd_limbs;
  size_t most_gmp_written_limbs; // as decimal text

  // The simpler algorithm wins up to these.
  size_t most_lehmer_limbs;     // to take off a pair, against a half-gcd
  size_t most_merged_limbs;     // of all the moduli of a system, against a forest
  size_t most_divided_limbs;    // of an integer that each modulus divides by itself, against a forest
  size_t most_whole_word_order; // of a determinant of short entries, against half-words

  // Times.
  size_t limb_product_ps;          // in GMP's base case. model.hpp counts other scalar work in these.
  size_t long_product_ps;          // as long_products counts them
  size_t coefficient_product_ps;   // in a schoolbook product of polynomials modulo a word
  size_t butterfly_ps;             // one point through one level of the NTT, modulo one prime
  size_t point_product_ps;         // added to a sum of spectra, in cache
  size_t complex_butterfly_ps;     // one digit through one level of the complex engine
  size_t complex_point_product_ps; // for each word
  size_t streamed_word_ps;         // of a table beyond the second cache
  size_t leaf_limb_pair_ps;        // a planned tree's leaf of n limbs takes n^2 of these,
  size_t leaf_limb_ps;             // and n of these
  size_t word_product_ps;          // in a product of matrices modulo a word,
  size_t half_word_product_ps;     // or a half-word
  std::array<size_t, lane::operations> lane_ps;
};

// Null until the first call needs it. The tuner and the tests put tables of their own here.
extern constinit std::atomic<const Table *> table_in_use;
[[gnu::cold]] const Table &find_table();

// The active tier's.
inline const Table &tuned() {
  const Table *table = table_in_use.load(std::memory_order_relaxed);
  return table != nullptr ? *table : find_table();
}

} // namespace sunzi::costs

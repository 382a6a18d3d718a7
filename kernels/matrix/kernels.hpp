// What a tier supplies for matrices modulo one word.
#pragma once

#include "simd/tier.hpp"
#include "support/word.hpp"

namespace sunzi::matrix {

// Moduli are at least this. Entries come as words in two's complement, of at most entry_bits bits and a sign.
constexpr Word least_modulus = 17;
constexpr unsigned entry_bits = 50;

// With no modulus, the magnitudes of a sum's terms come to at most 2 to this.
constexpr unsigned plain_sum_bits = 51;

// Rows of a left factor that share one pass over the right one. Every panel's width divides it.
constexpr size_t block_rows = 48;

// An odd number of cache lines, so that rows fall in different sets.
SUNZI_INLINE constexpr size_t padded_row_words(size_t columns) { return round_up(columns, 8) | 8; }

// A block of rows, and one to look for a pivot in.
SUNZI_INLINE constexpr size_t factor_scratch_words(size_t n) { return (block_rows + 1) * padded_row_words(n); }

struct Factoring {
  Word determinant;
  size_t independent_rows; // before the first that is a combination of those above it
};

// A right factor is kept as panels of columns, each with all its rows.
struct ProductKernels {
  size_t panel_columns, depth_grain; // a panel's rows are padded to a multiple of the second

  // Puts adjacent rows, from row `first` on, into the panels of a matrix with `depth` rows. The rows come in order.
  void (*pack)(Word *panels, size_t depth, size_t first, const Word *entries, size_t rows, size_t columns, Word m);

  // Replaces adjacent rows of `depth` entries by those of their product with the panels, in [0, m). The scratch holds
  // as many padded rows of each length.
  void (*multiply)(Word *entries, size_t rows, size_t depth, size_t columns, const Word *panels, Word m, Word *scratch);

  [[nodiscard]] size_t panels_words(size_t depth, size_t columns) const {
    return round_up(round_up(depth, depth_grain) * round_up(columns, panel_columns), 8);
  }
};

struct Kernels : ProductKernels {
  unsigned modulus_bits; // moduli are below 2^modulus_bits

  // Of n adjacent rows, modulo a prime.
  Word (*determinant)(const Word *entries, size_t n, Word prime, Word *scratch);

  // The same, and keeps the factors of the independent rows.
  Factoring (*factor)(Word *factors, const Word *entries, size_t n, Word prime, Word *scratch);

  // Replaces a row r of n entries by the x in [0, prime) with x A = r that is zero beyond the independent rows. False
  // if there is none. The scratch holds two padded rows.
  bool (*solve)(Word *entries, const Word *factors, size_t n, size_t independent_rows, Word prime, Word *scratch);

  // Multiplies each column of a square matrix of fractions by all its denominators, and returns the product of them
  // all. The scratch holds a padded row.
  Word (*clear_denominators)(Word *entries, const Word *nums, const Word *dens, size_t n, Word m, Word *scratch);

  [[nodiscard]] size_t factors_words(size_t n) const { return padded_row_words(n) + panels_words(n, n); }
  [[nodiscard]] size_t determinant_scratch_words(size_t n) const {
    return factor_scratch_words(n) + padded_row_words(n) + n * (n + panel_columns) / 2;
  }
};

// Doubles take one instruction for a product of half-words, and four for one of words. The other tiers have only words.
struct TierKernels {
  const Kernels *half_words, &words;
  // On the vector tiers: products of integers, in two's complement. They ignore the modulus.
  const ProductKernels *plain;
  // On x86 without IFMA: products of at most block_rows rows of residues, modulo one of quarter_moduli().
  const ProductKernels *quarters = nullptr;
};

} // namespace sunzi::matrix

SUNZI_IN_EACH_TIER(extern const matrix::TierKernels matrix_kernels)

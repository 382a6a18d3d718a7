// The launches that every job is made of: products of matrices modulo words, sums of children, and their ending.
#pragma once

#include "kernels/gpu/program.hpp"

namespace sunzi::gpu {

// Entry (layer, row, column) is that many steps of each kind on from the start.
struct Matrix {
  Array start;
  size_t layer, row, column = 1;
};

// For each layer, row i and integer k < n: results(i, k) is the sum of entries(i, t) terms(t, k) over t < count, modulo
// modulus number moduli(i). An entry is below its modulus, and a term is any word.
struct ModularProduct {
  Matrix results, terms, entries, moduli;
  size_t n, layers = 1, rows, count;
  bool is_narrow; // no modulus is above 2^32
  // Where the layers share out so many rows or terms, the last has fewer.
  size_t all_rows = SIZE_MAX, all_count = SIZE_MAX;
  // A row has `span` entries, up to most_terms. They serve each span of terms in turn, from the top, by Horner's rule
  // with the factor scales(i). That starts from the results as they are if it `resumes`, and otherwise from 0.
  size_t span = most_terms;
  Matrix scales = {};
  bool resumes = false;
  Array negative = {}; // flags for the integers whose results change sign
};

void launch_product(Chain &chain, const ModularProduct &product);

// Each node sums its children times their cofactors. A child's limbs, and a node's, are rows of n words.
struct Level {
  size_t children, arity, child_limbs, limbs;
  Matrix cofactors; // a layer for each node, and a row of `limbs` for each child
  bool is_narrow;   // every child is below 2^32

  [[nodiscard]] size_t nodes() const { return ceil_div(children, arity); }
  [[nodiscard]] size_t rows() const { return nodes() * limbs; }
};

// Sums whose carries are pending. Layer p of `words` counts as shifted up by p `gap` limbs.
struct Planes {
  Matrix words;
  size_t count, gap;
};

// Takes 3 level.rows() n words at `out`.
Planes launch_level(Chain &chain, Array out, Array children, size_t n, const Level &level);
// Takes level.rows() n words. With a gap of level.limbs they are the next level's children. With a divisor of that,
// they are the sum of all nodes, each `gap` limbs above the last.
Planes launch_carry(Chain &chain, Array out, const Planes &sums, size_t gap, size_t n, const Level &level);

// What it takes to bring a sum below `count` M into a range.
struct Bounds {
  Bounds(const Program &program, mpz_srcptr product, size_t count);

  size_t limbs;      // of the sum
  Memory rows;       // M, and for each signed range the H that makes it [-H, M - H)
  size_t shift = 0;  // these are as in settle.cl
  Word tops[3] = {}; // of the rows
};

void launch_settle(Chain &chain, Magnitudes xs, const Planes &sum, size_t n, sunzi_range range, const Bounds &bounds);

} // namespace sunzi::gpu

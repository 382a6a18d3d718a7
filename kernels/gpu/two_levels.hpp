// Large bases in about 6 n^1.5 products, where the plain way takes n^2. This is van der Hoeven's trading of transforms,
// with a small basis of helper primes as the transform.
//
// The moduli go in groups with products P_j, and the integer in chunks x_b of G limbs; let B = 2^(64 G). Modulo P_j,
// the integer is the sum of x_b (B^b mod P_j). That is a matrix times a vector, on numbers of G limbs. Modulo each of
// 2G helpers it is one on words, with no cross terms. So a reduction is three products of matrices:
//
//   1. each chunk modulo each helper;
//   2. for each helper, the sum for each group;
//   3. for each group, that sum from the helpers to its own moduli.
//
// A reconstruction is the transpose. It takes each group's sum of t_i P_j/m_i modulo the helpers, multiplies those by
// the chunks of M/P_j, and rebuilds each chunk's sum from the helpers.
//
// Every such sum is below n P_j B, and G makes that at most a quarter of the helpers' product Q. Step 2 also multiplies
// by the helpers' weights. Then a sum is that of its residues times Q/q, less the multiple of Q that `count_laps`
// finds.
#pragma once

#include "kernels/gpu/tables.hpp"

#include <optional>

namespace sunzi::gpu {

struct Split {
  size_t count, group_moduli, chunk_limbs, chunks;
  bool is_narrow; // then the plain way's products cost half

  // The cheapest whose tables for one direction fit, if it beats the plain way.
  static std::optional<Split> of(const PlannedBasis &basis, size_t most_table_bytes);

  [[nodiscard]] size_t groups() const { return ceil_div(count, group_moduli); }
  [[nodiscard]] size_t helpers() const { return 2 * chunk_limbs; }
  [[nodiscard]] size_t table_bytes() const;
  // To reduce an integer of so many limbs, with each remainder priced in products.
  [[nodiscard]] size_t products(size_t limbs) const;
  [[nodiscard]] bool pays(size_t limbs) const;

  // In words for each integer.
  [[nodiscard]] size_t reducing_scratch() const { return helpers() * chunks + groups() * (helpers() + 1); }
  [[nodiscard]] size_t reconstructing_scratch() const { return upper_scratch() + lower_scratch(); }
  // A reconstruction's steps write to these two in turn.
  [[nodiscard]] size_t lower_scratch() const { return greater(count, chunks * (helpers() + 1)); }
  [[nodiscard]] size_t upper_scratch() const { return helpers() * greater(groups(), 3 * chunks); }
};

class TwoLevelReducer {
public:
  TwoLevelReducer(const Program &program, const PlannedBasis &basis, const Split &split);

  [[nodiscard]] bool pays(size_t limbs) const { return split_.pays(limbs); }
  void launch(Chain &chain, Rows residues, Magnitudes xs, size_t n, Array scratch, const ModulusTables &tables) const;

private:
  TwoLevelReducer(const Program &program, const PlannedBasis &basis, const Split &split, const PlannedBasis &helpers);

  Split split_;
  ModulusTables helpers_;
  Memory powers_;    // for each helper, group and chunk: B^b mod P_j, weighted
  Memory cofactors_; // for each modulus: Q/q for each helper, then -Q, then B^chunks
};

class TwoLevelReconstructor {
public:
  TwoLevelReconstructor(const Program &program, const PlannedBasis &basis, const Split &split);

  // From the weighted residues at the start of the scratch, to their sum.
  [[nodiscard]] Planes launch(Chain &chain, size_t n, Array scratch) const;

private:
  TwoLevelReconstructor(const Program &program, const PlannedBasis &basis, const Split &split,
                        const PlannedBasis &helpers);

  Split split_;
  ModulusTables helpers_;
  Memory in_groups_; // for each group, helper and modulus: P_j/m_i
  Memory chunks_;    // for each helper, chunk and group: that chunk of M/P_j, weighted
  Memory cofactors_; // Q/q for each helper, then -Q, in 2G limbs each
};

} // namespace sunzi::gpu

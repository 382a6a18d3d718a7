// Solves x A = b a digit at a time, after Dixon ("Exact solution of linear equations using p-adic expansions"). The
// radix P is a product of primes, as in Chen and Storjohann's IML. With the residual r = b at first, a step takes
//   - the digit x with x A = r modulo P and |x| <= P/2, from the factors of A modulo each prime;
//   - r <- (r - x A) / P, which is exact.
// If |r| <= R for some R >= n |A|, the new r is within R/P + n |A|/2 <= R. So it is known from its residues modulo a
// few other primes, whose product is above 2 R. Callers hold a NearestRounding.
#pragma once

#include "applications/determinant/methods.hpp"
#include "applications/determinant/residue_matrix.hpp"

namespace sunzi::applications {

class Lifting {
public:
  // Factors the matrix. The two bases share no prime, and the second holds residual_bits.
  Lifting(matrix::Input a, std::vector<Word> primes, const PlannedBasis &residual_basis, const LiftingPlan &plan,
          const sunzi_options &options);

  [[nodiscard]] mpz_srcptr radix() const { return basis_.product(); }
  [[nodiscard]] std::vector<Image> images() const;
  // The number of rows before the first that depends on those above it. None if the primes disagree.
  [[nodiscard]] std::optional<size_t> independent_rows() const;

  // For b within R, once the primes have agreed.
  void start(const std::function<mpz_srcptr(size_t)> &b);
  // False if b is no combination of the independent rows. The digits of the other rows are zeros.
  bool step();
  [[nodiscard]] const std::vector<Integer> &digits() const { return digits_; }
  // Whether the digits so far solve the system in the integers.
  [[nodiscard]] bool is_solved() const;

private:
  void factor(const sunzi_options &options);
  void multiply_digits();
  void reduce(std::vector<Word> &rows, const std::vector<Integer> &xs, const PlannedBasis &basis) const;

  matrix::Input a_;
  const matrix::Kernels &kernels_ = word_kernels();
  size_t n_, factors_words_;
  Residual residual_source_;
  Team team_;
  const PlannedBasis basis_, &residual_basis_;
  Buffer factors_;
  std::vector<matrix::Factoring> factorings_;
  std::unique_ptr<const ResidueMatrix> residues_; // null if the residual comes from the entries
  std::vector<Word> radix_inverses_;              // modulo the residual's primes
  std::vector<Integer> residual_, digits_;
  std::vector<Word> residual_rows_, rows_; // a row of n residues for each prime
};

} // namespace sunzi::applications

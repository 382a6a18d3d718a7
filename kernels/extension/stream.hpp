// A vector modulo N from images that are added and forgotten, as in Sutherland's "Computing Hilbert class polynomials
// with the Chinese remainder theorem". Each entry keeps the two sums of kernels.hpp: of t_i (P/m_i mod N), and of t_i /
// m_i. Callers hold a NearestRounding.
#pragma once

#include "kernels/extension/mod_plan.hpp"

namespace sunzi {

class ImageStream {
public:
  // The plan outlives this.
  ImageStream(const PlannedModulus &plan, size_t length);

  [[nodiscard]] const PlannedModulus &plan() const { return plan_; }
  [[nodiscard]] size_t length() const { return shares_.size(); }

  // The image has one modulus, that of the basis at `index`. A failure changes nothing.
  void put(const Residues &image, size_t index);
  // The n entries from `first` on. A failure changes nothing.
  void get(mpz_ptr xs, size_t first, size_t n) const;

private:
  const PlannedModulus &plan_;
  size_t sum_limbs_; // there are at most 2^26 terms, each below 2^64 N
  std::vector<bool> is_put_;
  size_t missing_;
  LimbVector sums_;
  std::vector<uint128> shares_; // plus 1/2, in units of 2^-64, and short by less than 2 for each image
};

} // namespace sunzi

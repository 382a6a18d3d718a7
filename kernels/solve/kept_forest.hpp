// Positive moduli of any size with their forest kept, for many integers both ways. Callers hold a NearestRounding.
#pragma once

#include "kernels/solve/moduli.hpp"
#include "support/lazy.hpp"

namespace sunzi {

class KeptForest {
public:
  // The moduli are copied. Fails if their products do not fit the budget; spectra get the rest of it.
  KeptForest(mpz_srcptr moduli, size_t count, const sunzi_options &options);

  [[nodiscard]] size_t count() const { return moduli_.size(); }
  [[nodiscard]] mpz_srcptr product() const { return product_; }

  // The residues of one integer are `stride` apart.
  void reduce(mpz_ptr residues, size_t stride, mpz_srcptr xs, size_t n) const;
  // Fails, before it writes, if two moduli share a factor.
  void reconstruct(mpz_ptr xs, mpz_srcptr residues, size_t stride, size_t n, sunzi_range range) const;
  // (M/m_i) mod m_i.
  void get_cofactors(mpz_ptr rs) const;

private:
  // Both in the order and the form of the forest's residues.
  [[nodiscard]] LimbVector cofactors(const Team &team) const;
  [[nodiscard]] std::unique_ptr<const LimbVector> make_inverses(const Team &team) const;

  [[nodiscard]] LimbVector fraction_of(mpz_srcptr x) const;
  void write(mpz_ptr out, size_t stride, const LimbVector &residues) const;
  [[noreturn]] void fail_not_coprime(size_t first) const;

  sunzi_options options_;
  size_t limbs_ = 0, threads_ = 1;
  LimbVector copies_;
  std::vector<__mpz_struct> moduli_;         // views of those
  std::unique_ptr<const ModuliForest> tree_; // unless there are no moduli
  mpz_t product_;
  Lazy<LimbVector> reciprocal_, inverses_;
};

} // namespace sunzi

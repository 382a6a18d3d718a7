// Rational reconstruction of a vector. An entry times the denominators so far is usually a small integer already, so
// most entries cost a product and no gcd. Callers hold a NearestRounding.
#pragma once

#include "kernels/rational/fractions.hpp"

namespace sunzi::rational {

class VectorReconstruction {
public:
  // m >= 1 outlives this. The entries have any sign and size.
  VectorReconstruction(mpz_srcptr m, const sunzi_options &options);

  // As find_vector and cancel on each entry. Returns the first that has no solution, or their number.
  size_t within(std::span<Fraction> fs, mpz_srcptr us, const Bounds &bounds);

  // Fractions that each leave about margin_bits of m unused, or more. `den` is a guess at the common denominator, and
  // is coprime to m.
  bool with_margin(std::span<Fraction> fs, mpz_srcptr us, mpz_srcptr den, size_t margin_bits);

private:
  void scale(Fraction &f, mpz_srcptr u);
  bool extend(Fraction &f);
  void cancel_all(std::span<Fraction> fs) const;

  mpz_srcptr m_;
  const sunzi_options &options_;
  FixedModulus modulus_;
  Integer half_, den_, scaled_, work_;
};

} // namespace sunzi::rational

// Arithmetic on mpz that is GMP's for short operands, and turns to our products once they win. Callers hold a
// NearestRounding.
#pragma once

#include "kernels/mul/division.hpp"
#include "support/mpz.hpp"

namespace sunzi {

// r may be an operand.
void set_product(mpz_ptr r, mpz_srcptr a, mpz_srcptr b, const sunzi_options &options);

// For x >= 0 and d > 0, which are neither q nor r.
void set_quotient(mpz_ptr q, mpz_ptr r, mpz_srcptr x, mpz_srcptr d, const sunzi_options &options);

// In [0, m), for x of any sign.
void set_remainder(mpz_ptr r, mpz_srcptr x, mpz_srcptr m, const sunzi_options &options);

// A modulus for many remainders. A long one keeps its reciprocal.
class FixedModulus {
public:
  // m >= 1 outlives this.
  FixedModulus(mpz_srcptr m, const sunzi_options &options);

  // As set_remainder.
  void reduce(mpz_ptr r, mpz_srcptr x) const;

  // The same with the quotient, rounded down. Either may be x.
  void divide(mpz_ptr q, mpz_ptr r, mpz_srcptr x) const;

private:
  mpz_srcptr m_;
  std::unique_ptr<const Divider> divider_;
};

} // namespace sunzi

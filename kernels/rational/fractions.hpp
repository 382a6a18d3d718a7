// Rational reconstruction. Throughout, m >= 1 and 0 <= u < m, and callers hold a NearestRounding. A function that
// returns false leaves its results unspecified.
#pragma once

#include "kernels/mul/integers.hpp"

#include <span>

namespace sunzi::rational {

struct Fraction {
  Integer num, den;

  void move_to(mpq_ptr q) {
    mpz_swap(mpq_numref(q), num);
    mpz_swap(mpq_denref(q), den);
  }
};

// 2 num den < m.
struct Bounds {
  mpz_srcptr num, den;
};

// The one n = d u modulo m within the bounds that all others are multiples of. It may have a common factor.
bool find_vector(Fraction &f, mpz_srcptr u, mpz_srcptr m, const Bounds &bounds, const sunzi_options &options);

// Divides by the gcd, which it leaves in `common`. Returns whether that is 1.
bool cancel(Fraction &f, mpz_ptr common, const sunzi_options &options);

// As sunzi_rational_reconstruct_unbounded, but it may have a common factor.
bool find_before_largest_quotient(Fraction &f, mpz_srcptr u, mpz_srcptr m, size_t margin_bits,
                                  const sunzi_options &options);

} // namespace sunzi::rational

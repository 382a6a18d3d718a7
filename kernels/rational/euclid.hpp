// Euclid's algorithm on long numbers: a half-gcd on our products, over Lehmer's steps. lehmer.hpp has the argument.
// Callers hold a NearestRounding.
#pragma once

#include "kernels/mul/integers.hpp"
#include "kernels/rational/lehmer.hpp"

#include <array>

namespace sunzi::rational {

using Pair = std::array<Integer, 2>;

// Starts from (m, u). With the row (t_1, t_0) of M, the first number is -t_0 u modulo m, and the second t_1 u.
class Euclid {
public:
  // m, u >= 0. A gcd needs no row.
  Euclid(mpz_srcptr m, mpz_srcptr u, bool with_row, const sunzi_options &options);

  // Takes all steps up to a few before the stop.
  void approach(const Stop &stop);
  // The smaller number is not zero. Returns the quotient, which lasts until the next step.
  mpz_srcptr step();

  [[nodiscard]] size_t smaller_side() const { return mpz_cmp(pair_[0], pair_[1]) < 0 ? 0 : 1; }
  [[nodiscard]] mpz_srcptr smaller() const { return pair_[smaller_side()]; }
  [[nodiscard]] mpz_srcptr larger() const { return pair_[1 - smaller_side()]; }
  // n = d u modulo m with d >= 0, where |n| is the number on that side.
  void get_fraction(mpz_ptr n, mpz_ptr d, size_t side) const;

private:
  Pair pair_, row_;
  std::span<Pair> rows_;
  Integer quotient_, remainder_;
  const sunzi_options &options_;
};

// Of the magnitudes.
void set_gcd(mpz_ptr g, mpz_srcptr a, mpz_srcptr b, const sunzi_options &options);

// g = gcd(a, m), and s in [0, m) with s a = g modulo m, for 0 <= a < m. If g is 1, s is the inverse of a.
void set_gcd_and_inverse(mpz_ptr g, mpz_ptr s, mpz_srcptr a, mpz_srcptr m, const sunzi_options &options);

} // namespace sunzi::rational

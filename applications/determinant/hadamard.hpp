// How large a determinant can be. Callers hold a NearestRounding.
#pragma once

#include "support/word.hpp"

#include <vector>

namespace sunzi::applications {

// mantissa 2^exponent, to a few units in the last place.
struct Approximation {
  double mantissa;
  long exponent = 0;

  explicit Approximation(mpz_srcptr x) { mantissa = mpz_get_d_2exp(&exponent, x); }
  // a b / c.
  Approximation(const Approximation &a, const Approximation &b, const Approximation &c)
      : mantissa(a.mantissa * b.mantissa / c.mantissa), exponent(a.exponent + b.exponent - c.exponent) {}
};

// For a square matrix of integers.
class HadamardBound {
public:
  explicit HadamardBound(size_t n) : rows_(n), columns_(n) {}

  void add(size_t i, size_t j, const Approximation &entry);

  // |det| < 2^bits, by the rows or the columns. It is 0 if one of those is all zeros.
  [[nodiscard]] Word bits() const { return lesser(product_bits(rows_), product_bits(columns_)); }

private:
  // A sum of squares, as sum 4^exponent.
  struct Norm {
    double sum = 0;
    long exponent = 0;
  };

  static Word product_bits(const std::vector<Norm> &norms);

  std::vector<Norm> rows_, columns_;
};

} // namespace sunzi::applications

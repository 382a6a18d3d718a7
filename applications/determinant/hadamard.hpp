// How large a determinant can be. Callers hold a NearestRounding.
#pragma once

#include "support/word.hpp"

#include <algorithm>
#include <climits>
#include <utility>
#include <vector>

namespace sunzi::applications {

// mantissa 2^(64 exponent), to a few units in the last place. Unless it is 0, the mantissa is from 2^-64 to 2^128.
struct Approximation {
  double mantissa = 0;
  long exponent = 0;

  explicit Approximation(mpz_srcptr x) {
    if (const auto size = static_cast<long>(mpz_size(x)); size != 0) {
      exponent = size - 1;
      mantissa = static_cast<double>(x->_mp_d[exponent]);
      mantissa += size > 1 ? static_cast<double>(x->_mp_d[size - 2] >> 1) * 0x1p-63 : 0;
    }
  }
  // a b / c.
  Approximation(const Approximation &a, const Approximation &b, const Approximation &c)
      : mantissa(a.mantissa * b.mantissa / c.mantissa), exponent(a.exponent + b.exponent - c.exponent) {}
};

// For a square matrix of integers.
class HadamardBound {
public:
  explicit HadamardBound(size_t n) : rows_(n), columns_(n) {}

  // Approximating, rounding, and terms that vanish leave a norm short by a factor below 1 + (n + 20) 2^-52.
  SUNZI_INLINE void add(size_t i, size_t j, const Approximation &entry) {
    if (entry.mantissa != 0) {
      rows_[i].add(entry);
      columns_[j].add(entry);
    }
  }

  // |det| < 2^bits, by the rows or the columns. It is 0 if one of those is all zeros.
  [[nodiscard]] Word bits() const { return lesser(product_bits(rows_), product_bits(columns_)); }

private:
  // A sum of squares, as sum 2^(128 exponent).
  struct Norm {
    double sum = 0;
    long exponent = LONG_MIN / 2;

    SUNZI_INLINE void add(const Approximation &entry) {
      constexpr long vanishing = 5;
      static constexpr double scales[vanishing + 1] = {1, 0x1p-128, 0x1p-256, 0x1p-384, 0x1p-512, 0};
      if (entry.exponent > exponent)
        sum *= scales[std::min(entry.exponent - std::exchange(exponent, entry.exponent), vanishing)];
      sum += entry.mantissa * entry.mantissa * scales[std::min(exponent - entry.exponent, vanishing)];
    }
  };

  static Word product_bits(const std::vector<Norm> &norms);

  std::vector<Norm> rows_, columns_;
};

} // namespace sunzi::applications

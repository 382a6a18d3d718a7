#include "kernels/matrix/bounds.hpp"

#include <cmath>

namespace sunzi::matrix {
namespace {

// A sum of squares, as sum 4^exponent. Truncating, rounding, and terms that vanish leave it short by a factor of less
// than 1 + 2^-50 for each term.
struct Norm {
  double sum = 0;
  long exponent = 0;

  void add(double mantissa, long bits) {
    const auto scaled = [](double x, long down) { return down > 100 ? 0 : std::ldexp(x, static_cast<int>(-2 * down)); };
    if (bits > exponent) {
      sum = scaled(sum, bits - exponent);
      exponent = bits;
    }
    sum += scaled(mantissa * mantissa, exponent - bits);
  }
};

// With n^2 < 2^48 entries, all the errors come to less than half a bit.
uint64_t product_bits(const std::vector<Norm> &norms) {
  long bits = 0;
  double product = 1;
  for (const Norm &norm : norms) {
    int exponent = 0;
    product = std::frexp(product * std::sqrt(norm.sum), &exponent);
    bits += norm.exponent + exponent;
  }
  return product == 0 ? 0 : static_cast<uint64_t>(bits + 1);
}

} // namespace

uint64_t determinant_bits(Input a) {
  std::vector<Norm> rows(a.rows), columns(a.columns);
  a.for_each([&](mpz_srcptr x, size_t i, size_t j) {
    if (mpz_sgn(x) == 0)
      return;
    long bits = 0;
    const double mantissa = mpz_get_d_2exp(&bits, x);
    rows[i].add(mantissa, bits);
    columns[j].add(mantissa, bits);
  });
  return lesser(product_bits(rows), product_bits(columns));
}

} // namespace sunzi::matrix

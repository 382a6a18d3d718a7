// A determinant is at most the product of its rows' lengths. Doubles with an exponent of their own hold any length.
#include "applications/determinant/hadamard.hpp"

#include <cmath>
#include <initializer_list>

namespace sunzi::applications {

// Approximating, rounding, and terms that vanish leave a norm short by a factor below 1 + (n + 20) 2^-52.
void HadamardBound::add(size_t i, size_t j, const Approximation &entry) {
  if (entry.mantissa == 0)
    return;
  const auto scaled = [](double x, long down) { return down > 100 ? 0 : std::ldexp(x, static_cast<int>(-2 * down)); };
  for (Norm *norm : {&rows_[i], &columns_[j]}) {
    if (entry.exponent > norm->exponent)
      *norm = {scaled(norm->sum, entry.exponent - norm->exponent), entry.exponent};
    norm->sum += scaled(entry.mantissa * entry.mantissa, norm->exponent - entry.exponent);
  }
}

// With n^2 <= 2^48, all the errors come to less than half a bit.
Word HadamardBound::product_bits(const std::vector<Norm> &norms) {
  long bits = 0;
  double product = 1;
  for (const Norm &norm : norms) {
    int exponent = 0;
    product = std::frexp(product * std::sqrt(norm.sum), &exponent);
    bits += norm.exponent + exponent;
  }
  return product == 0 ? 0 : static_cast<Word>(bits + 1);
}

} // namespace sunzi::applications

// A determinant is at most the product of its rows' lengths. Doubles with an exponent of their own hold any length.
#include "applications/determinant/hadamard.hpp"

#include <cmath>

namespace sunzi::applications {

// With n^2 <= 2^48, all the errors come to less than half a bit.
Word HadamardBound::product_bits(const std::vector<Norm> &norms) {
  long bits = 0;
  double product = 1;
  for (const Norm &norm : norms) {
    if (norm.sum == 0)
      return 0;
    int exponent = 0;
    product = std::frexp(product * std::sqrt(norm.sum), &exponent);
    bits += 64 * norm.exponent + exponent;
  }
  return static_cast<Word>(bits + 1);
}

} // namespace sunzi::applications

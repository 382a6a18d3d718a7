// The two ways to a determinant. Callers hold a NearestRounding.
#pragma once

#include "kernels/matrix/views.hpp"
#include "support/options.hpp"

#include <functional>

namespace sunzi::applications {

// In integers throughout.
Integer fraction_free(matrix::Input a, const sunzi_options &options);

// A square matrix of integers, or of fractions with a scale that makes its determinant an integer.
struct ScaledMatrix {
  size_t order;
  // The numerators along the rows, and then, if there is a scale, the denominators.
  std::function<mpz_srcptr(size_t)> part;
  mpz_srcptr scale; // every prime of a denominator divides it
  Word bound_bits;  // of the scaled determinant
};

// By the remaindering loop. `certainty` is a Goal's, or 0 for a proof.
Integer scaled_determinant(const ScaledMatrix &a, Word certainty, const sunzi_options &options);

} // namespace sunzi::applications

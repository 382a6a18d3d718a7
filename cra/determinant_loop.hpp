// The remaindering loop whose black box is an elimination modulo a prime. Callers hold a NearestRounding.
#pragma once

#include "kernels/solve/integer.hpp"

#include <functional>

namespace sunzi::cra {

// A square matrix of integers, or of fractions with a scale that makes its determinant an integer.
struct ScaledMatrix {
  size_t order;
  // The numerators along the rows, and then, if there is a scale, the denominators.
  std::function<mpz_srcptr(size_t)> part;
  mpz_srcptr scale; // every prime of a denominator divides it
  Word bound_bits;  // of the scaled determinant
};

// `certainty` is a Goal's, or 0 for a proof.
Integer scaled_determinant(const ScaledMatrix &a, Word certainty, const sunzi_options &options);

} // namespace sunzi::cra

// The determinant of integers: Bareiss's elimination for a small order, and otherwise residues up to Hadamard's bound.
#include "applications/determinant/determinant.hpp"

#include "applications/determinant/hadamard.hpp"
#include "applications/determinant/methods.hpp"
#include "costs/crossovers.hpp"

namespace sunzi::applications {

Integer determinant(matrix::Input a, Word certainty, const sunzi_options &options) {
  if (a.rows <= (options.device == nullptr ? costs::most_fraction_free_order : 0))
    return fraction_free(a, options);
  HadamardBound bound(a.rows);
  a.for_each([&](mpz_srcptr x, size_t i, size_t j) { bound.add(i, j, Approximation(x)); });
  return scaled_determinant({a.rows, [a](size_t k) { return a[k]; }, nullptr, bound.bits()}, certainty, options);
}

} // namespace sunzi::applications

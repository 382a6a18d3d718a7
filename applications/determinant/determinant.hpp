// Determinants of integers and of fractions: an application of the remaindering loop.
#pragma once

#include "kernels/matrix/views.hpp"
#include "kernels/rational/fractions.hpp"

namespace sunzi::applications {

// For the least orders and short entries. False, with nothing done, for any other matrix. It
// needs no rounding mode, whose setting would take as long as the work. Callers of the rest hold a NearestRounding.
bool tiny_determinant(mpz_ptr det, const matrix::Input &a, const sunzi_options &options);

// `certainty` is a Goal's, or 0 for a proof. `det` is written last, and may be an entry.
void determinant(mpz_ptr det, matrix::Input a, Word certainty, const sunzi_options &options);

// In lowest terms. No denominator is 0.
rational::Fraction determinant(matrix::View<mpq_srcptr> a, Word certainty, const sunzi_options &options);

} // namespace sunzi::applications

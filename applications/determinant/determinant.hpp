// Determinants of integers and of fractions: an application of the remaindering loop. Callers hold a NearestRounding.
#pragma once

#include "kernels/matrix/views.hpp"
#include "kernels/rational/fractions.hpp"

namespace sunzi::applications {

// `certainty` is a Goal's, or 0 for a proof.
Integer determinant(matrix::Input a, Word certainty, const sunzi_options &options);

// In lowest terms. No denominator is 0.
rational::Fraction determinant(matrix::View<mpq_srcptr> a, Word certainty, const sunzi_options &options);

} // namespace sunzi::applications

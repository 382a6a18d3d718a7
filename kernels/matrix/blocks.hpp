// The ways to multiply by one block of a right factor. c = a b, with no overlap and no dimension 0.
#pragma once

#include "kernels/basis/basis.hpp"
#include "kernels/matrix/kernels.hpp"
#include "kernels/matrix/views.hpp"

namespace sunzi::matrix {

// Every entry of the product is within the basis's signed range.
void multiply_on_residues(Output c, Input a, Input b, const PlannedBasis &basis, const Kernels &kernels);

// Twice any entry of the product is below 2^bits in magnitude, and the shape has a term for each row of b.
void multiply_on_spectra(Output c, Input a, Input b, const Shape &shape, const sunzi_options &options);

} // namespace sunzi::matrix

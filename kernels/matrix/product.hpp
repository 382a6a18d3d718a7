// Products of integer matrices. Callers hold a NearestRounding.
#pragma once

#include "kernels/basis/basis.hpp"
#include "kernels/matrix/planner.hpp"

namespace sunzi::matrix {

// c = a b, where c may overlap them.
void multiply(Output c, Input a, Input b, const sunzi_options &options);

// The same by a given plan, with no overlap.
void multiply(Output c, Input a, Input b, const Problem &problem, const Plan &plan, const sunzi_options &given);

// The ways to multiply by one block of a right factor, with no overlap and no dimension 0.
// Every entry of the product is within the basis's signed range.
void multiply_on_residues(Output c, Input a, Input b, const PlannedBasis &basis, const Kernels &kernels);

// Twice any entry of the product is below 2^bits in magnitude, and the shape has a term for each row of b.
void multiply_on_spectra(Output c, Input a, Input b, const Shape &shape, const sunzi_options &options);

} // namespace sunzi::matrix

// Products of integer matrices. Callers hold a NearestRounding.
#pragma once

#include "kernels/basis/runs.hpp"
#include "kernels/matrix/planner.hpp"

namespace sunzi::matrix {

// c = a b, where c may overlap them.
void multiply(Output c, Input a, Input b, const sunzi_options &options);

// The same with no planning, where the entries are short enough for the shape. False, with nothing done, if not. It
// needs no rounding mode, whose setting would take as long as the least products.
bool multiply_short(const Output &c, const Input &a, const Input &b, const sunzi_options &options);

// Its way for entries of several limbs. No dimension is 0.
bool multiply_on_limbs(const Output &c, const Input &a, const Input &b, const sunzi_options &options);

// As multiply, by a given plan, with no overlap.
void multiply(Output c, Input a, Input b, const Problem &problem, const Plan &plan, const sunzi_options &given);

// The ways to multiply by one block of a right factor, with no overlap and no dimension 0.
// Every entry of the product is within the basis's signed range.
void multiply_on_residues(Output c, Input a, Input b, const PlannedBasis &basis, const ProductKernels &kernels);

// Its first steps. The entries go along the rows. Each modulus has its panels, and room for at least a row of b.
void reduce(WordRows<Word> residues, Input a, const PlannedBasis &basis);
void pack_residues(Word *panels, Input b, const PlannedBasis &basis, const ProductKernels &kernels, const Team &team,
                   WordRows<Word> room);

// Twice any entry of the product is below 2^bits in magnitude, and the shape has a term for each row of b.
void multiply_on_spectra(Output c, Input a, Input b, const Shape &shape, const sunzi_options &options);

} // namespace sunzi::matrix

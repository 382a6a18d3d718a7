// Rationals to residues. Each modulus takes one inversion for a whole run of denominators.
#pragma once

#include "kernels/basis/basis.hpp"

namespace sunzi::rational {

// As sunzi_reduce_rationals. No denominator is zero.
void reduce_rationals(Word *residues, size_t stride, unsigned char *bad, mpq_srcptr qs, size_t n,
                      const PlannedBasis &basis);

} // namespace sunzi::rational

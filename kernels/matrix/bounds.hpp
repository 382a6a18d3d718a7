// How large a determinant can be. Callers hold a NearestRounding.
#pragma once

#include "kernels/matrix/views.hpp"

namespace sunzi::matrix {

// |det a| < 2^bits, by Hadamard's inequality on the rows or the columns. It is 0 if one of those is all zeros.
uint64_t determinant_bits(Input a);

} // namespace sunzi::matrix

// Products of integer matrices. Callers hold a NearestRounding.
#pragma once

#include "kernels/matrix/planner.hpp"

namespace sunzi::matrix {

// c = a b, where c may overlap them.
void multiply(Output c, Input a, Input b, const sunzi_options &options);

// The same by a given plan, with no overlap.
void multiply(Output c, Input a, Input b, const Problem &problem, const Plan &plan, const sunzi_options &given);

} // namespace sunzi::matrix

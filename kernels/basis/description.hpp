// A basis's plan, in words.
#pragma once

#include "kernels/basis/basis.hpp"

namespace sunzi {

// As snprintf. It takes no memory. `device` names the one that takes the batches, or is null.
size_t describe(char *text, size_t size, const PlannedBasis &basis, const char *device);

} // namespace sunzi

// Batches on a basis that is gentle throughout.
#pragma once

#include "kernels/dense/dense.hpp"

namespace sunzi::gentle {

// They take a leaf that find_rows covers.
extern const Factory<Reducer> batch_reducer;
extern const Factory<Reconstructor> batch_reconstructor;

} // namespace sunzi::gentle

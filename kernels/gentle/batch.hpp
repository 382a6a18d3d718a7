// Batches on a basis that is gentle throughout.
#pragma once

#include "kernels/conversion.hpp"

namespace sunzi::gentle {

// They take a basis that find_rows covers.
extern const Factory<Reducer> batch_reducer;
extern const Factory<Reconstructor> batch_reconstructor;

} // namespace sunzi::gentle

// Reduction by a division tree with stored reciprocals, over the leaves of a planned tree. It never wins, and runs only
// where a caller forces it, to compare.
#pragma once

#include "kernels/conversion.hpp"
#include "kernels/tree/leaves.hpp"
#include "support/options.hpp"

#include <memory>

namespace sunzi {

// What it takes from the heap, at most.
size_t plain_reducer_bytes(const LeafPlan &leaves);

// The leaves outlive the result.
std::unique_ptr<const Reducer> make_plain_reducer(const Leaves &leaves, const sunzi_options &options);

} // namespace sunzi

// Conversions that keep no table. Each call grows a forest over the leaves, takes one pass through it, and drops it.
// That costs some times what a planned tree does, and less than building one.
#pragma once

#include "kernels/conversion.hpp"
#include "kernels/tree/leaves.hpp"
#include "support/options.hpp"

namespace sunzi {

// The arguments outlive the result. Modulus i has the weight (M/m_i)^-1 mod m_i.
std::unique_ptr<const Reducer> make_passing_reducer(const Leaves &leaves, const sunzi_options &options);
std::unique_ptr<const Reconstructor> make_passing_reconstructor(const Leaves &leaves, const Word *weights,
                                                                const sunzi_options &options);

} // namespace sunzi

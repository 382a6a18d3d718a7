// One kind of call on one converter of a basis, as an entrant whose results are checked.
#pragma once

#include "kernels/basis/basis.hpp"
#include "tools/race.hpp"

#include <variant>

namespace sunzi::bench {

using AnyConverter = std::variant<std::shared_ptr<const Reducer>, std::shared_ptr<const Reconstructor>>;

// The route that the kind of call starts on. It keeps the basis alive.
AnyConverter first_converter(const std::shared_ptr<const PlannedBasis> &basis, LaneJob job);

// Converts copies of one integer: batch_grain of them for a batch. The converter's basis outlives the entrant.
tools::Entrant converting(const PlannedBasis &basis, const AnyConverter &converter, bool batch,
                          size_t most_limbs = SIZE_MAX);

constexpr LaneJob reduce_one{true, false}, reduce_batch{true, true}, reconstruct_one{false, false},
    reconstruct_batch{false, true};

} // namespace sunzi::bench

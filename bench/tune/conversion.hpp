// One kind of call on one plan of a basis, as an entrant whose results are checked.
#pragma once

#include "kernels/basis/basis.hpp"
#include "tools/race.hpp"

#include <variant>

namespace sunzi::bench {

using AnyPlan = std::variant<std::shared_ptr<const Reducer>, std::shared_ptr<const Reconstructor>>;

// The route that the kind of call starts on. It keeps the basis alive.
AnyPlan first_plan(const std::shared_ptr<const PlannedBasis> &basis, LaneJob job);

// Converts copies of one integer: batch_grain of them for a batch. The plan's basis outlives the entrant.
tools::Entrant converting(const PlannedBasis &basis, const AnyPlan &plan, bool batch);

constexpr LaneJob reduce_one{true, false}, reduce_batch{true, true}, reconstruct_one{false, false},
    reconstruct_batch{false, true};

} // namespace sunzi::bench

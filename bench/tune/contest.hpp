// From races at many sizes to thresholds.
#pragma once

#include "tables/thresholds.hpp"
#include "tools/race.hpp"

#include <optional>
#include <vector>

namespace sunzi::bench {

using Sizes = std::vector<size_t>;
// Seconds at each size.
using Times = std::vector<double>;
// One for each method; none where it does not apply. They own what they work on.
using Entrants = std::vector<std::optional<tools::Entrant>>;

Sizes sizes_between(size_t least, size_t most);

// The times of each method.
std::vector<Times> measure(const Sizes &sizes, const std::function<Entrants(size_t)> &entrants_at, int rounds = 9);

// The run of sizes on which the challenger saves most. The champion's times become the better ones.
LimbRange challenge(Times &champion, const Times &challenger, const Sizes &sizes);
// The same for a run that goes on to the end. It starts past the last size if there is none.
size_t takeover(Times &champion, const Times &challenger, const Sizes &sizes);

// For the active tier.
ConversionThresholds tune_conversions();
TreeCosts tune_tree_costs();
// The costs in `thresholds` pick the plans to time.
LaneCosts tune_lane_costs(const ConversionThresholds &thresholds);
ProductThresholds tune_products();

} // namespace sunzi::bench

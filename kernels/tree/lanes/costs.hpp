// Counts of what a lane tree does, or the dense and gentle kernels that it competes with, and their time.
#pragma once

#include "kernels/tree/lanes/level.hpp"
#include "tables/thresholds.hpp"

namespace sunzi {

struct LaneJob {
  bool reducing, batch;
};

// What converting one integer does, and then what building the tables does. LaneCosts has the units.
using LaneWork = LaneMeasures<double>;

// In picoseconds.
struct RouteCost {
  double each, setup;
};
RouteCost cost_of(const LaneWork &work, const LaneCosts &costs);

// These add to the counts. Tables count as cached, until `place_tables` has seen them all.
void add_level(LaneWork &work, const LaneLevelPlan &level);
void add_leaves(LaneWork &work, const LaneLeafPlan &leaves, size_t moduli, bool reducing);
void place_tables(LaneWork &work);

LaneWork dense_work(const Leaf &all, LaneJob job, const LaneCosts &costs);
LaneWork gentle_batch_work(const gentle::Prefix &rows, bool reducing);

} // namespace sunzi

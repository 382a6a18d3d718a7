// Counts of what a lane tree does, or the dense and gentle kernels that it competes with. costs::cost_of gives their
// time.
#pragma once

#include "costs/model.hpp"
#include "kernels/tree/lanes/level.hpp"

namespace sunzi {

struct LaneJob {
  bool reducing, batch;
};

using costs::LaneWork;

// These add to the counts. Tables count as cached, until `place_tables` has seen them all.
void add_level(LaneWork &work, const LaneLevelPlan &level);
void add_leaves(LaneWork &work, const LaneLeafPlan &leaves, size_t moduli, bool reducing);
void place_tables(LaneWork &work);

LaneWork dense_work(const BasisView &all, LaneJob job);
LaneWork gentle_batch_work(const gentle::Prefix &rows, bool reducing);

} // namespace sunzi

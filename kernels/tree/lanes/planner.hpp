// Picks the shape of a lane tree: its leaves, one or two levels, and their transforms and digits. Planning is for the
// active tier, and allocates nothing.
#pragma once

#include "kernels/tree/lanes/work.hpp"

#include <array>
#include <functional>
#include <optional>

namespace sunzi {

struct LanePlan {
  LaneJob job;
  LaneLeafPlan leaves;
  size_t depth;
  std::array<LaneLevelPlan, most_lane_levels> levels; // from the root down
  LaneWork work;
};

struct LaneProblem {
  BasisView all; // has a product
  gentle::Prefix rows;
  LaneJob job;
  size_t most_moduli_per_leaf;
};

// For each shape worth a look, the cheapest transforms whose error bound is likely to hold. That is only a forecast for
// random tables. The bound is checked on the true tables once they are built, and a tree that fails it is never used.
void for_each_lane_plan(const LaneProblem &problem, const std::function<void(const LanePlan &)> &visit);

// The cheapest of those within the budget.
std::optional<LanePlan> plan_lane_tree(const LaneProblem &problem, size_t budget_bytes);

// A reducer keeps a divisor and a power for each modulus, for long integers.
constexpr size_t lane_reducer_bytes_per_modulus = sizeof(Divisor) + 8;

// What the conversion takes from the heap, at most.
size_t lane_tree_bytes(const BasisView &all, const LanePlan &plan);

} // namespace sunzi

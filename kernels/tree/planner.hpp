// Picks the size of the leaves and each level's arity, transform and caching, from measured costs.
#pragma once

#include "kernels/tree/leaves.hpp"
#include "kernels/tree/level.hpp"

#include <optional>

namespace sunzi {

// That many integers of a batch share each pass over the tables.
constexpr size_t integers_per_pass = 8;

// A level then has fewer than 100 chunks, as its guard requires.
constexpr size_t most_arity = 64;

// The trunk serves both directions, and each has a root of its own.
struct TreePlan {
  LeafPlan leaves;
  std::vector<LevelPlan> trunk; // from the leaves up
  LevelPlan reducing_root, reconstructing_root;
  size_t trunk_bytes, reducing_bytes, reconstructing_bytes;
  double cost_ps; // of one integer there and back

  [[nodiscard]] size_t level_bytes() const { return trunk_bytes + reducing_bytes + reconstructing_bytes; }
};

// The cheapest plan for one integer that fits, leaves included, or else the smallest. There is a modulus.
TreePlan plan_tree(const Lengths &lengths, size_t budget_bytes, const sunzi_options &options);

// Other levels over the same leaves, if some fit and are clearly faster for a batch.
std::optional<TreePlan> plan_batch_tree(const Lengths &lengths, const TreePlan &for_one, size_t budget_bytes,
                                        const sunzi_options &options);

} // namespace sunzi

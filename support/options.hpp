// What a caller may ask of a planner.
#pragma once

#include "support/word.hpp"

struct sunzi_options {
  size_t memory_budget_bytes = size_t{1} << 30;
  size_t max_leaf_moduli = SIZE_MAX;
};

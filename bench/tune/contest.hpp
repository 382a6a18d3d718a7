// From races at many sizes to the values of a table of costs.
#pragma once

#include "costs/table.hpp"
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
costs::Range challenge(Times &champion, const Times &challenger, const Sizes &sizes);
// The same for a run that goes on to the end. It starts past the last size if there is none.
size_t takeover(Times &champion, const Times &challenger, const Sizes &sizes);

// The table that the library uses while it is tuned. It starts as the tier's.
extern costs::Table trial;

struct Field {
  std::string name;
  size_t &value;
};
#define SUNZI_FIELD(path) (Field{#path, trial.path})

// Sets the field, and prints the line of the tier's file that does.
void record(const Field &field, size_t value);

// Records the last size at which the way up to that limit wins. Each size is raced with the limit on either side of it.
// The way above has to be faster by `margin`.
void tune_limit(const Field &limit, costs::Range range, const std::function<tools::Entrant(size_t)> &entrant_at,
                double margin = 1);

// In this order, since each runs on the values before it.
void tune_products();
void tune_times();
void tune_conversions();
void tune_lane_times();
void tune_arithmetic();

} // namespace sunzi::bench

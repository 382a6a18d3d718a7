// Times rivals in turns, so that a change in the machine's pace hits them all, and keeps the best time of each.
#pragma once

#include <functional>
#include <limits>
#include <span>
#include <string>

namespace sunzi::tools {

struct Entrant {
  std::string name;
  std::function<void()> run;
  std::function<bool()> correct; // after a run

  double best_seconds = std::numeric_limits<double>::infinity(); // per run
  size_t runs_per_lap = 1;
};

// One turn each, of at least five milliseconds. Throws if a result is wrong.
void run_round(std::span<Entrant> entrants);

} // namespace sunzi::tools

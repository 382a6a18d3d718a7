#include "tools/race.hpp"

#include <algorithm>
#include <chrono>
#include <stdexcept>

namespace sunzi::tools {

void run_round(std::span<Entrant> entrants) {
  using Clock = std::chrono::steady_clock;
  constexpr double least_turn_seconds = 0.002;
  for (Entrant &entrant : entrants) {
    for (;; entrant.runs_per_turn *= 2) {
      const Clock::time_point start = Clock::now();
      for (size_t i = 0; i < entrant.runs_per_turn; ++i)
        entrant.run();
      const double seconds = std::chrono::duration<double>(Clock::now() - start).count();
      if (seconds >= least_turn_seconds) {
        entrant.best_seconds = std::min(entrant.best_seconds, seconds / static_cast<double>(entrant.runs_per_turn));
        break;
      }
    }
    if (!entrant.correct())
      throw std::runtime_error(entrant.name + " gave a wrong result");
  }
}

} // namespace sunzi::tools

// A lap repeats a run until it is long enough to time.
#include "tools/race.hpp"

#include <algorithm>
#include <chrono>
#include <stdexcept>

namespace sunzi::tools {

// A turn outlasts the spell of low clock speed that wide vector instructions leave behind on some CPUs, so no rival
// pays for the one before it. The best lap of the turn counts.
void run_round(std::span<Entrant> entrants) {
  using Clock = std::chrono::steady_clock;
  constexpr double least_turn_seconds = 0.005, least_lap_seconds = 0.0001;
  for (Entrant &entrant : entrants) {
    for (double turn_seconds = 0; turn_seconds < least_turn_seconds;) {
      const Clock::time_point start = Clock::now();
      for (size_t i = 0; i < entrant.runs_per_lap; ++i)
        entrant.run();
      const double seconds = std::chrono::duration<double>(Clock::now() - start).count();
      turn_seconds += seconds;
      if (seconds < least_lap_seconds)
        entrant.runs_per_lap *= 2;
      else
        entrant.best_seconds = std::min(entrant.best_seconds, seconds / static_cast<double>(entrant.runs_per_lap));
    }
    if (!entrant.correct())
      throw std::runtime_error(entrant.name + " gave a wrong result");
  }
}

} // namespace sunzi::tools

#include "bench/harness.hpp"

#include "bench/peers.hpp"

#include <chrono>
#include <cstdio>
#include <cstdlib>

namespace sunzi::bench {

void race(benchmark::State &state, std::vector<Entrant> &entrants, size_t n) {
  constexpr int least_rounds = 7, least_long_rounds = 3;
  constexpr std::chrono::milliseconds least_race_time(400), long_race_time(10000), one_round_time(60000);
  try {
    while (state.KeepRunning()) {
      const auto start = std::chrono::steady_clock::now();
      for (int round = 1;; ++round) {
        tools::run_round(entrants);
        const auto time = std::chrono::steady_clock::now() - start;
        if ((round >= least_rounds && time >= least_race_time) ||
            (round >= least_long_rounds && time >= long_race_time) || time >= one_round_time)
          break;
      }
      state.SetIterationTime(entrants[0].best_seconds / static_cast<double>(n));
    }
  } catch (const std::runtime_error &error) {
    std::fprintf(stderr, "%s\n", error.what());
    std::exit(EXIT_FAILURE);
  }
  state.counters["best_ns"] = 1e9 * entrants[0].best_seconds / static_cast<double>(n);
  for (const Entrant &rival : std::span(entrants).subspan(1))
    state.counters[rival.name] = rival.best_seconds / entrants[0].best_seconds;
}

} // namespace sunzi::bench

int main(int argc, char **argv) try {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv))
    return EXIT_FAILURE;
  const char *tier = nullptr;
  if (sunzi_tier(&tier) != SUNZI_OK) {
    std::fprintf(stderr, "%s\n", sunzi_last_error());
    return EXIT_FAILURE;
  }
  benchmark::AddCustomContext("tier", tier);
  benchmark::AddCustomContext("gmp", gmp_version);
#ifdef SUNZI_BENCH_FLINT
  benchmark::AddCustomContext("flint", sunzi::bench::flint_version_text());
#endif
#ifdef SUNZI_BENCH_NTL
  benchmark::AddCustomContext("ntl", sunzi::bench::ntl_version_text());
#endif
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
} catch (const std::exception &error) {
  std::fprintf(stderr, "%s\n", error.what());
  return EXIT_FAILURE;
}

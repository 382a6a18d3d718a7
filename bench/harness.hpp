// Races under Google Benchmark. harness.cpp also holds main.
#pragma once

#include "tools/race.hpp"

#include <benchmark/benchmark.h>

namespace sunzi::bench {

using tools::Entrant;

// Registers a function that calls `race`, with the names of its arguments.
#define SUNZI_RACE(function, ...) BENCHMARK(function)->UseManualTime()->Iterations(1)->ArgNames({__VA_ARGS__})

// One iteration. The time is the first entrant's, divided by n. Each counter is a rival's best time over the first's.
void race(benchmark::State &state, std::vector<tools::Entrant> &entrants, size_t n);

} // namespace sunzi::bench

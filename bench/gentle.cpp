// Gentle bases beside bases of primes with the same capacity and the same bound on the moduli. Times are per integer.
#include "bench/harness.hpp"
#include "tools/workload.hpp"

namespace sunzi::bench {
namespace {

using tools::Direction, tools::Interface, tools::Workload;

Entrant there_and_back(const char *name, const Workload &workload, Interface interface) {
  const Entrant there = workload.sunzi(Direction::reduce, interface);
  const Entrant back = workload.sunzi(Direction::reconstruct, interface);
  return {name,
          [=] {
            there.run();
            back.run();
          },
          [=] { return there.correct() && back.correct(); }};
}

void round_trip(benchmark::State &state, decltype(Basis::gentle) *make, Interface interface) {
  const auto bits = static_cast<unsigned>(state.range(0));
  const auto capacity = static_cast<size_t>(state.range(1));
  const size_t n = interface == Interface::one ? 4 : capacity > 20'000 ? 48 : 1000;
  const Workload gentle(make(capacity, bits, {}).moduli(), n), primes(Basis::primes(capacity, bits).moduli(), n);
  std::vector entrants{there_and_back("gentle", gentle, interface), there_and_back("primes", primes, interface)};
  race(state, entrants, n);
  state.counters["moduli"] = static_cast<double>(gentle.moduli.size()) / static_cast<double>(primes.moduli.size());
}

void sizes(benchmark::internal::Benchmark *family) {
  family->ArgNames({"bits", "capacity"})->UseManualTime()->Iterations(1);
  family->ArgsProduct({{25, 31, 50},
                       {100, 250, 500, 1000, 1400, 2000, 2800, 4000, 6000, 8000, 11000, 16000, 22000, 32000, 45000,
                        64000, 90000, 128000, 256000}});
}

BENCHMARK_CAPTURE(round_trip, batch, Basis::gentle, Interface::limb_batch)->Apply(sizes);
BENCHMARK_CAPTURE(round_trip, all_prime, Basis::gentle_primes, Interface::limb_batch)->Apply(sizes);
BENCHMARK_CAPTURE(round_trip, one, Basis::gentle, Interface::one)->Apply(sizes);

} // namespace
} // namespace sunzi::bench

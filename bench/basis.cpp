// Conversions and set-up beside the peers. Times are per integer.
#include "bench/harness.hpp"
#include "bench/peers.hpp"

#include <optional>

namespace sunzi::bench {
namespace {

using tools::Direction, tools::Interface;

// NTL is far behind FLINT by then.
[[maybe_unused]] constexpr size_t most_ntl_moduli = 10000;

void convert(benchmark::State &state, Direction direction, Interface interface) {
  const auto bits = static_cast<unsigned>(state.range(0));
  const auto count = static_cast<size_t>(state.range(1));
  const bool batch = interface != Interface::one, large = count > 1024;
  const size_t n = batch ? (large ? 48 : 1000) : (large ? 1 : 16);
  tools::Workload workload(count, bits, n);
  std::vector<Entrant> entrants{workload.sunzi(direction, interface), workload.gmp(direction)};
  if (batch)
    entrants.push_back(workload.sunzi(direction, Interface::limb_batch));
#ifdef SUNZI_BENCH_FLINT
  entrants.push_back(flint_entrant(workload, direction));
#endif
#ifdef SUNZI_BENCH_NTL
  if (count <= most_ntl_moduli)
    entrants.push_back(ntl_entrant(workload, direction));
#endif
#ifdef SUNZI_BENCH_FFLAS
  if (batch && !large)
    entrants.push_back(fflas_entrant(workload, direction));
#endif
  race(state, entrants, n);
}

void setup(benchmark::State &state) {
  const auto moduli = tools::largest_primes(static_cast<size_t>(state.range(1)), static_cast<unsigned>(state.range(0)));
  const mpz_class x = Basis(moduli).product() - 1;
  std::optional<Basis> basis;
  mpz_class back;
  std::vector<Entrant> entrants{
      {"sunzi", [&] { basis.emplace(moduli); },
       [&] { return basis && basis->reconstruct(std::vector<uint64_t>(moduli.size(), 1)) == 1; }},
      {"with_round_trip",
       [&] {
         basis.emplace(moduli);
         basis->reconstruct(back, basis->reduce(x));
       },
       [&] { return back == x; }},
      {"prepared", [&] { basis.emplace(moduli).prepare(SUNZI_REDUCE_ONE | SUNZI_RECONSTRUCT_ONE); },
       [&] { return basis && basis->reconstruct(basis->reduce(x)) == x; }}};
#ifdef SUNZI_BENCH_FLINT
  entrants.push_back(flint_setup_entrant(moduli));
#endif
  race(state, entrants, 1);
}

template <int64_t MostModuli> void sizes(benchmark::internal::Benchmark *family) {
  family->ArgNames({"bits", "moduli"})->UseManualTime()->Iterations(1);
  for (const int64_t bits : {25, 31, 50, 62})
    for (const int64_t count :
         {1,    2,    3,    4,    6,    8,    9,     11,    13,    16,    17,    21,     27,     32,     41,
          53,   64,   81,   100,  128,  161,  203,   256,   320,   400,   512,   640,    800,    1024,   1300,
          1640, 2048, 2600, 3300, 4096, 6500, 10000, 16384, 26000, 40000, 65536, 104858, 262144, 1048576})
      if (count <= MostModuli && (bits >= 50 || count < 500000))
        family->Args({bits, count});
}

void reduce(benchmark::State &state, Interface interface) { convert(state, Direction::reduce, interface); }
void reconstruct(benchmark::State &state, Interface interface) { convert(state, Direction::reconstruct, interface); }

BENCHMARK_CAPTURE(reduce, batch, Interface::mpz_batch)->Apply(sizes<10000>);
BENCHMARK_CAPTURE(reconstruct, batch, Interface::mpz_batch)->Apply(sizes<10000>);
BENCHMARK_CAPTURE(reduce, one, Interface::one)->Apply(sizes<INT64_MAX>);
BENCHMARK_CAPTURE(reconstruct, one, Interface::one)->Apply(sizes<INT64_MAX>);
BENCHMARK(setup)->Apply(sizes<262144>);

} // namespace
} // namespace sunzi::bench

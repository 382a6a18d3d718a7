// Evaluation and interpolation at fixed points, beside FLINT's with its tree prepared.
#include "bench/harness.hpp"
#include "bench/peers.hpp"

#include <random>

namespace sunzi::bench {
namespace {

void points(benchmark::State &state, tools::Direction direction) {
  const auto n = static_cast<size_t>(state.range(1));
  const uint64_t prime = Basis::primes(1, static_cast<unsigned>(state.range(0))).moduli()[0];
  PointValues given{prime, {}, {}, {}};
  std::mt19937_64 random(n);
  for (size_t k = 0; k < n; ++k) {
    given.points.push_back(prime / n * k + random() % (prime / n));
    given.coefficients.push_back(random() % prime);
  }
  const PolyBasis basis = PolyBasis::points(given.points, prime);
  // FLINT's results check these.
  given.values = basis.reduce(given.coefficients);
  const bool evaluating = direction == tools::Direction::reduce;
  std::vector<uint64_t> out(n);
  std::vector<tools::Entrant> entrants{{"sunzi",
                                        [&] {
                                          evaluating
                                              ? sunzi_poly_reduce(out.data(), given.coefficients.data(), n, basis.get())
                                              : sunzi_poly_reconstruct(out.data(), given.values.data(), basis.get());
                                        },
                                        [&] { return out == (evaluating ? given.values : given.coefficients); }}};
#ifdef SUNZI_BENCH_FLINT
  entrants.push_back(flint_points_entrant(given, direction));
#endif
  race(state, entrants, n);
}

void sizes(benchmark::internal::Benchmark *family) {
  family->ArgNames({"bits", "points"})->UseManualTime()->Iterations(1);
  family->ArgsProduct({{30, 50, 62}, {32, 256, 1000, 4096, 7000, 16384, 20000, 65536, 150000, 262144}});
}

BENCHMARK_CAPTURE(points, evaluate, tools::Direction::reduce)->Apply(sizes);
BENCHMARK_CAPTURE(points, interpolate, tools::Direction::reconstruct)->Apply(sizes);

} // namespace
} // namespace sunzi::bench

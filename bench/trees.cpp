// What each idea in the trees buys, and the one-shot calls beside their peers. Times are per integer.
#include "bench/harness.hpp"
#include "bench/peers.hpp"

#include <list>

namespace sunzi::bench {
namespace {

using tools::Direction, tools::Interface;

struct Variant {
  const char *name;
  Options options;
};

// The arguments are the bits, the moduli and the integers. The first entrant has the default options.
template <size_t Count>
void race_variants(benchmark::State &state, Direction direction, const Variant (&variants)[Count]) {
  const auto n = static_cast<size_t>(state.range(2));
  const tools::Workload workload(static_cast<size_t>(state.range(1)), static_cast<unsigned>(state.range(0)), n);
  const Interface interface = n == 1 ? Interface::one : Interface::limb_batch;
  std::vector entrants{workload.sunzi(direction, interface)};
  std::list<Basis> bases;
  for (const Variant &variant : variants) {
    entrants.push_back(workload.sunzi(direction, interface, bases.emplace_back(workload.moduli, variant.options)));
    entrants.back().name = variant.name;
  }
  race(state, entrants, n);
  state.counters["MiB"] = static_cast<double>(workload.basis.bytes()) / (1 << 20);
}

void ideas(benchmark::State &state, Direction direction) {
  race_variants(state, direction,
                {{"1_plain", Options().strategy(Strategy::Plain)},
                 {"2_scaled", Options().strategy(Strategy::Scaled)},
                 {"3_wrapped", Options().strategy(Strategy::Wrapped)},
                 {"4_cached", Options().arity(2)}});
}

void arity(benchmark::State &state, Direction direction) {
  race_variants(state, direction, {{"binary", Options().arity(2)}});
}

void threads(benchmark::State &state, Direction direction) {
  race_variants(state, direction, {{"two", Options().threads(2)}});
}

void budget(benchmark::State &state, Direction direction) {
  race_variants(state, direction, {{"256MiB", Options().memory_budget(size_t{256} << 20)}});
}

// Beside a larger basis: the arguments are the bits and both counts of moduli.
void growth(benchmark::State &state, Direction direction) {
  const auto bits = static_cast<unsigned>(state.range(0));
  const tools::Workload small(static_cast<size_t>(state.range(1)), bits, 1),
      large(static_cast<size_t>(state.range(2)), bits, 1);
  std::vector entrants{small.sunzi(direction, Interface::one), large.sunzi(direction, Interface::one)};
  entrants.back().name = "larger";
  race(state, entrants, 1);
}

// Ten times the moduli, and neighbours a tenth apart.
void growth_steps(benchmark::internal::Benchmark *family) {
  family->ArgNames({"bits", "moduli", "larger"})->UseManualTime()->Iterations(1);
  for (const int64_t bits : {50, 62}) {
    for (const int64_t count : {256, 1024, 4096, 10000, 26000, 104857})
      family->Args({bits, count, 10 * count});
    for (int64_t count = 233; count < 4096; count += count / 10)
      family->Args({bits, count, count + count / 10});
  }
}

// The largest primes below 2^bits, with their bits and count as arguments.
void solve(benchmark::State &state) {
  const auto primes = tools::largest_primes(static_cast<size_t>(state.range(1)), static_cast<unsigned>(state.range(0)));
  const Basis basis(primes);
  const mpz_class x = as_integer(random_limbs(basis.limbs())) % basis.product();
  const std::vector<uint64_t> words = basis.reduce(x);
  const std::vector<mpz_class> moduli(primes.begin(), primes.end()), residues(words.begin(), words.end());
  mpz_class found;
  std::vector<Entrant> entrants{{"sunzi",
                                 [&] {
                                   sunzi_solve(found.get_mpz_t(), nullptr, residues[0].get_mpz_t(),
                                               moduli[0].get_mpz_t(), moduli.size(), SUNZI_UNSIGNED, nullptr);
                                 },
                                 [&] { return found == x; }}};
#ifdef SUNZI_BENCH_FLINT
  entrants.push_back(flint_solve_entrant(primes, words, x));
#endif
  race(state, entrants, 1);
}

// A product tree and a remainder tree on mpz, both made afresh.
void gmp_remainders(std::vector<mpz_class> &rs, const mpz_class &x, const std::vector<mpz_class> &moduli) {
  std::vector<mpz_class> products((moduli.size() + 1) / 2), above(products.size(), 0);
  for (size_t i = 0; moduli.size() > 2 && i < products.size(); ++i)
    products[i] = 2 * i + 1 < moduli.size() ? moduli[2 * i] * moduli[2 * i + 1] : moduli[2 * i];
  if (moduli.size() > 2)
    gmp_remainders(above, x, products);
  for (size_t i = 0; i < moduli.size(); ++i)
    mpz_tdiv_r(rs[i].get_mpz_t(), (moduli.size() > 2 ? above[i / 2] : x).get_mpz_t(), moduli[i].get_mpz_t());
}

// Random moduli of that many limbs, and x as long as their product.
void remainders(benchmark::State &state) {
  const auto limbs = static_cast<size_t>(state.range(0)), count = static_cast<size_t>(state.range(1));
  std::vector<mpz_class> moduli(count), expected(count), found(count), by_gmp(count);
  const LimbArray pool = random_limbs(2 * limbs * count);
  for (size_t i = 0; i < count; ++i)
    moduli[i] = as_integer({&pool[i * limbs], &pool[(i + 1) * limbs]});
  const mpz_class x = as_integer({pool.begin() + std::ssize(pool) / 2, pool.end()});
  gmp_remainders(expected, x, moduli);
  std::vector<Entrant> entrants{
      {"sunzi", [&] { sunzi::remainders(found, x, moduli); }, [&] { return found == expected; }},
      {"gmp", [&] { gmp_remainders(by_gmp, x, moduli); }, [&] { return by_gmp == expected; }}};
  race(state, entrants, 1);
}

using Family = benchmark::internal::Benchmark;

void add(Family *family, const std::vector<std::vector<int64_t>> &arguments) {
  family->ArgNames({"bits", "moduli", "integers"})->ArgsProduct(arguments)->UseManualTime()->Iterations(1);
}

void ideas_sizes(Family *family) { add(family, {{50}, {1024, 16384, 262144}, {1}}); }
void arity_sizes(Family *family) { add(family, {{50, 62}, {1024, 4096, 16384, 40000, 65536}, {32}}); }
void budget_sizes(Family *family) { add(family, {{50, 62}, {1048576}, {1}}); }
void threads_sizes(Family *family) {
  add(family, {{50}, {1024, 1640, 4096, 16384, 65536, 262144}, {1}});
  family->ArgsProduct({{50}, {256, 1024, 16384, 65536}, {32}})->ArgsProduct({{50}, {16, 256}, {4000}});
}

BENCHMARK_CAPTURE(ideas, reduce, Direction::reduce)->Apply(ideas_sizes);
BENCHMARK_CAPTURE(ideas, reconstruct, Direction::reconstruct)->Apply(ideas_sizes);
BENCHMARK_CAPTURE(arity, reduce, Direction::reduce)->Apply(arity_sizes);
BENCHMARK_CAPTURE(arity, reconstruct, Direction::reconstruct)->Apply(arity_sizes);
BENCHMARK_CAPTURE(threads, reduce, Direction::reduce)->Apply(threads_sizes);
BENCHMARK_CAPTURE(threads, reconstruct, Direction::reconstruct)->Apply(threads_sizes);
BENCHMARK_CAPTURE(budget, reduce, Direction::reduce)->Apply(budget_sizes);
BENCHMARK_CAPTURE(budget, reconstruct, Direction::reconstruct)->Apply(budget_sizes);
BENCHMARK_CAPTURE(growth, reduce, Direction::reduce)->Apply(growth_steps);
BENCHMARK_CAPTURE(growth, reconstruct, Direction::reconstruct)->Apply(growth_steps);
SUNZI_RACE(solve, "bits", "moduli")
    ->ArgsProduct({{50, 62}, {2, 3, 8, 32, 96, 97, 256, 1024, 4096, 16384, 65536, 262144}});
SUNZI_RACE(remainders, "limbs", "moduli")
    ->ArgsProduct({{1, 2, 8, 32}, {4, 16, 64, 128, 256, 512, 1024, 16384}})
    ->ArgsProduct({{1000}, {3, 8, 100}});

} // namespace
} // namespace sunzi::bench

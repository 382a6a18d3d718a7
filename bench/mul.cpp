// Products through the public interface, beside GMP, FLINT, and sunzi under other options.
#include "bench/harness.hpp"
#include "bench/peers.hpp"

#include <sys/resource.h>

#include <bit>
#include <cmath>

namespace sunzi::bench {
namespace {

size_t argument(const benchmark::State &state, size_t i) { return static_cast<size_t>(state.range(i)); }

// A failed call shows as a wrong result.
Entrant sunzi_entrant(const char *name, const Operands &x, const sunzi_options *options = nullptr) {
  return x.entrant(
      name, [&x, options](mp_limb_t *r) { sunzi_mul(r, x.a.data(), x.a.size(), x.second(), x.b.size(), options); });
}

void beside_peers(benchmark::State &state, const Operands &x) {
  std::vector<Entrant> entrants{sunzi_entrant("sunzi", x), x.gmp()};
#ifdef SUNZI_BENCH_FLINT
  if (!x.square)
    entrants.push_back(flint_product_entrant(x));
#endif
  race(state, entrants, 1);
}

void product(benchmark::State &state) { beside_peers(state, {argument(state, 0), argument(state, 0)}); }
void square(benchmark::State &state) { beside_peers(state, {argument(state, 0), argument(state, 0), true}); }
void unbalanced(benchmark::State &state) {
  beside_peers(state, {argument(state, 0) * argument(state, 1), argument(state, 0)});
}

// `step` is the time per limb at an eighth more limbs, over that at this size.
void steps(benchmark::State &state) {
  const size_t limbs = argument(state, 0), next = limbs + limbs / 8;
  const Operands x(limbs, limbs), y(next, next);
  std::vector<Entrant> entrants{sunzi_entrant("sunzi", x), sunzi_entrant("step", y)};
  race(state, entrants, 1);
  state.counters["step"] = state.counters["step"] * static_cast<double>(limbs) / static_cast<double>(next);
}

void prepared(benchmark::State &state) {
  const Operands x(argument(state, 0), argument(state, 0));
  const Prepared b(x.b, x.a.size());
  std::vector<Entrant> entrants{sunzi_entrant("sunzi", x), x.entrant("prepared", [&](mp_limb_t *r) {
                                  sunzi_mul_prepared(r, x.a.data(), x.a.size(), b.get());
                                })};
  race(state, entrants, 1);
}

void threads(benchmark::State &state) {
  const Operands x(argument(state, 0), argument(state, 0));
  const Options two = Options().threads(2);
  std::vector<Entrant> entrants{sunzi_entrant("sunzi", x, two.get()), sunzi_entrant("alone", x)};
  race(state, entrants, 1);
}

void engines(benchmark::State &state) {
  const Operands x(argument(state, 0), argument(state, 0));
  const Options ntt = Options().engine(Engine::Ntt), complex = Options().engine(Engine::Complex);
  Options fftw;
  std::vector<Entrant> entrants{x.gmp(), sunzi_entrant("ntt", x, ntt.get()),
                                sunzi_entrant("complex", x, complex.get())};
  if (features().find("fftw") != std::string::npos)
    entrants.push_back(sunzi_entrant("fftw", x, fftw.engine(Engine::Fftw).get()));
  race(state, entrants, 1);
}

// The time is a full product's. `odd` is modulo 2^f - 1 for an odd f, and `round` for f with a large power of two.
void cyclic(benchmark::State &state) {
  const size_t limbs = argument(state, 0);
  const Operands x(limbs, limbs);
  const auto modular = [&x](const char *name, size_t f) {
    const mpz_class modulus = (mpz_class(1) << f) - 1;
    const auto fold = [&](const mpz_class &z) { return mpz_class(((z & modulus) + (z >> f)) % modulus); };
    const mpz_class a = fold(as_integer(x.a)), b = fold(as_integer(x.b));
    const auto r = std::make_shared<mpz_class>();
    return Entrant{name, [=] { sunzi_mulmod_2expm1(r->get_mpz_t(), a.get_mpz_t(), b.get_mpz_t(), f, nullptr); },
                   [r, expected = fold(a * b)] { return *r == expected; }};
  };
  const size_t grain = std::bit_floor(limbs) * 4;
  std::vector<Entrant> entrants{sunzi_entrant("sunzi", x), modular("odd", 64 * limbs - 1),
                                modular("round", (64 * limbs + grain / 2) / grain * grain)};
  race(state, entrants, 1);
}

// One run each, which is all that GMP has time for. `memory` is the growth of the process over the product's size.
void huge(benchmark::State &state) {
  const Operands x(argument(state, 0), argument(state, 0));
  std::vector<Entrant> entrants{sunzi_entrant("sunzi", x), x.gmp()};
  const auto peak_limbs = [] {
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return 128 * static_cast<double>(usage.ru_maxrss);
  };
  const double before = peak_limbs();
  while (state.KeepRunning()) {
    tools::run_round(std::span(entrants).first(1));
    state.counters["memory"] = (peak_limbs() - before) / static_cast<double>(2 * x.a.size());
    tools::run_round(std::span(entrants).last(1));
    state.SetIterationTime(entrants[0].best_seconds);
  }
  state.counters["best_ns"] = 1e9 * entrants[0].best_seconds;
  state.counters["gmp"] = entrants[1].best_seconds / entrants[0].best_seconds;
}

// `per_octave` sizes from each power of two on, the first of them one limb above it.
template <int64_t least, int64_t most, int per_octave> void sweep(benchmark::internal::Benchmark *family) {
  family->ArgName("limbs")->UseManualTime()->Iterations(1);
  for (int64_t step = 0, last = 0; last < most; ++step) {
    const int64_t limbs = std::llround(std::exp2(static_cast<double>(step) / per_octave));
    const int64_t size = std::min(most, limbs + (step % per_octave == 0 && limbs >= 64 ? 1 : 0));
    if (size > last && size >= least)
      family->Arg(size);
    last = size;
  }
}

void lopsided(benchmark::internal::Benchmark *family) {
  family->ArgNames({"limbs", "times"})->UseManualTime()->Iterations(1);
  family->ArgsProduct({{10, 30, 100, 300, 1000, 10000}, {2, 5, 100}});
}

BENCHMARK(product)->Apply(sweep<1, 4000000, 6>);
BENCHMARK(steps)->Apply(sweep<16, 4000000, 6>);
BENCHMARK(square)->Apply(sweep<1, 1000000, 2>);
BENCHMARK(unbalanced)->Apply(lopsided);
BENCHMARK(prepared)->Apply(sweep<128, 4000000, 3>);
BENCHMARK(cyclic)->Apply(sweep<128, 1000000, 3>);
BENCHMARK(threads)->Apply(sweep<4000, 4000000, 3>);
BENCHMARK(engines)->Apply(sweep<128, 1000000, 2>);
BENCHMARK(huge)->Apply(sweep<40000000, 40000000, 1>);

} // namespace
} // namespace sunzi::bench

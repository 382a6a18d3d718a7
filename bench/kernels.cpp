// The kernels that have no public entry, each beside the plain way to do its job.
#include "bench/harness.hpp"
#include "bench/operands.hpp"
#include "costs/table.hpp"
#include "kernels/mul/division.hpp"
#include "kernels/mul/product.hpp"

#include <algorithm>
#include <numeric>
#include <sunzi/sunzi.hpp>

namespace sunzi::bench {
namespace {

constexpr sunzi_options defaults;

Limbs view(const LimbArray &x) { return {x.data(), x.size()}; }

// 2n limbs by n.
void division(benchmark::State &state) {
  const auto n = static_cast<size_t>(state.range(0));
  const LimbArray u = random_limbs(2 * n), d = random_limbs(n);
  const mpz_class quotient = as_integer(u) / as_integer(d), remainder = as_integer(u) % as_integer(d);
  const Divider divider(view(d), defaults);
  LimbArray q(n + 1), r(n);
  const auto correct = [&] { return as_integer(q) == quotient && as_integer(r) == remainder; };
  std::vector<Entrant> entrants{
      {"sunzi", [&] { divider.divide(q.data(), r.data(), view(u)); }, correct},
      {"with_reciprocal", [&] { Divider(view(d), defaults).divide(q.data(), r.data(), view(u)); }, correct},
      {"gmp", [&] { mpn_tdiv_qr(q.data(), r.data(), 0, u.data(), mp_size(2 * n), d.data(), mp_size(n)); }, correct}};
  race(state, entrants, 1);
}

// The middle third of 2n limbs by n.
void middle(benchmark::State &state) {
  const auto n = static_cast<size_t>(state.range(0));
  const Operands x(2 * n, n);
  const mpz_class expected = (as_integer(x.a) * as_integer(x.b) >> 64 * n) % (mpz_class(1) << 64 * n);
  LimbArray r(n);
  std::vector<Entrant> entrants{
      {"sunzi", [&] { multiply_middle(r.data(), {n, n}, view(x.a), view(x.b), defaults); },
       [&] { return abs(as_integer(r) - expected) <= 1; }},
      x.entrant("full", [&](mp_limb_t *out) { multiply(out, view(x.a), view(x.b), defaults); }),
      x.gmp()};
  race(state, entrants, 1);
}

// The time is a forward transform's. The counter is that of doubling a spectrum of half the length.
void doubling(benchmark::State &state) {
  const auto length = static_cast<size_t>(state.range(0));
  const Shape shape{EngineKind::ntt, 64 * length, length, 3};
  const auto half = make_transform(shape), whole = make_transform(shape.doubled());
  const LimbArray x = random_limbs(length);
  const mpz_class square = as_integer(x) * as_integer(x);
  Buffer known(half->spectrum_words()), spectrum(whole->spectrum_words());
  half->forward(known.data(), view(x), {});
  const auto correct = [&] {
    LimbArray r(2 * length);
    whole->multiply(spectrum.data(), spectrum.data(), spectrum.data(), {});
    return whole->inverse(r.data(), {0, r.size()}, spectrum.data(), {}) && as_integer(r) == square;
  };
  std::vector<Entrant> entrants{
      {"sunzi", [&] { whole->forward(spectrum.data(), view(x), {}); }, correct},
      {"doubled", [&] { whole->forward_doubled(spectrum.data(), view(x), *half, known.data(), {}); }, correct}};
  race(state, entrants, 1);
}

// The set-up of a basis of points, whose product tree doubles its children's spectra. The counter is the time of the
// same tree without doubling.
void points_set_up(benchmark::State &state) {
  const auto count = static_cast<size_t>(state.range(0));
  const uint64_t prime = Basis::primes(1, 62).moduli()[0];
  std::vector<uint64_t> points(count), line{1, 1};
  std::iota(points.begin(), points.end(), 0);
  const costs::Table &tuned = costs::tuned();
  costs::Table undoubled = tuned;
  undoubled.least_doubled_length = SIZE_MAX;
  std::optional<PolyBasis> basis;
  const auto entrant = [&](const char *name, const costs::Table &table) {
    return Entrant{
        name,
        [&] {
          costs::table_in_use = &table;
          basis.reset();
          basis = PolyBasis::points(points, prime);
          costs::table_in_use = &tuned;
        },
        [&] { return std::ranges::equal(basis->reduce(line), points, {}, {}, [](uint64_t x) { return x + 1; }); }};
  };
  std::vector entrants{entrant("sunzi", tuned), entrant("undoubled", undoubled)};
  race(state, entrants, 1);
}

void lengths(benchmark::internal::Benchmark *family) {
  family->ArgName("length")->UseManualTime()->Iterations(1);
  for (const int64_t length : {256, 384, 1024, 3072, 8192, 12288, 65536, 393216})
    family->Arg(length);
}

void sizes(benchmark::internal::Benchmark *family) {
  family->ArgName("limbs")->UseManualTime()->Iterations(1);
  for (const int64_t limbs : {30, 100, 300, 1000, 3000, 10000, 30000, 100000})
    family->Arg(limbs);
}

BENCHMARK(division)->Apply(sizes);
BENCHMARK(middle)->Apply(sizes);
BENCHMARK(doubling)->Apply(lengths);
BENCHMARK(points_set_up)->Apply(lengths);

} // namespace
} // namespace sunzi::bench

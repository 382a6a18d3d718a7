// Rational reconstruction beside FLINT's, with the default bounds, on fractions that nearly fill them.
#include "bench/harness.hpp"
#include "bench/peers.hpp"

namespace sunzi::bench {
namespace {

// With `common`, all have one denominator before they are cancelled.
Fractions make_fractions(size_t bits, size_t n, bool common) {
  gmp_randclass random(gmp_randinit_default);
  Fractions made{random.get_z_bits(bits) | mpz_class(1) << (bits - 1) | 1, {}, {}};
  mpz_class den = 0, inverse;
  while (made.values.size() < n) {
    if (!common || den == 0)
      do
        den = random.get_z_bits(bits / 2 - 1);
      while (mpz_invert(inverse.get_mpz_t(), den.get_mpz_t(), made.modulus.get_mpz_t()) == 0);
    const mpz_class num = random.get_z_bits(bits / 2 - 1);
    made.residues.emplace_back(num * inverse % made.modulus);
    made.values.emplace_back(num, den).canonicalize();
  }
  return made;
}

void reconstruct(benchmark::State &state, bool vector) {
  const auto bits = static_cast<size_t>(state.range(0));
  const size_t n = vector ? 32 : std::max<size_t>(1, (size_t{1} << 17) / bits);
  const Fractions given = make_fractions(bits, n, vector);
  std::vector<mpq_class> out(n);
  mpz_srcptr m = given.modulus.get_mpz_t();
  const auto run = [&] {
    if (vector)
      sunzi_rational_reconstruct_vector(out[0].get_mpq_t(), given.residues[0].get_mpz_t(), n, m, nullptr, nullptr);
    for (size_t k = 0; k < n && !vector; ++k)
      sunzi_rational_reconstruct(out[k].get_mpq_t(), given.residues[k].get_mpz_t(), m, nullptr, nullptr);
  };
  std::vector<tools::Entrant> entrants{{"sunzi", run, [&] { return out == given.values; }}};
#ifdef SUNZI_BENCH_FLINT
  entrants.push_back(flint_rational_entrant(given));
#endif
  race(state, entrants, n);
}

template <int64_t MostBits> void sizes(benchmark::internal::Benchmark *family) {
  family->ArgName("bits")->UseManualTime()->Iterations(1);
  for (int64_t bits = 64; bits <= MostBits; bits *= 2)
    family->Arg(bits)->Arg(bits * 7 / 5);
}

BENCHMARK_CAPTURE(reconstruct, one, false)->Apply(sizes<(1 << 21)>);
BENCHMARK_CAPTURE(reconstruct, vector, true)->Apply(sizes<(1 << 17)>);

} // namespace
} // namespace sunzi::bench

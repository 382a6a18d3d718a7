// Decimal text beside GMP's and FLINT's.
#include "bench/harness.hpp"
#include "bench/peers.hpp"

#include <sunzi/sunzi.hpp>

namespace sunzi::bench {
namespace {

void decimal(benchmark::State &state, bool writing) {
  gmp_randclass random(gmp_randinit_default);
  const mpz_class x = random.get_z_bits(state.range(0));
  const std::string text = x.get_str();
  std::string ours(text.size() + 3, '\0'), theirs = ours;
  mpz_class our_x, their_x;
  std::vector<tools::Entrant> entrants;
  if (writing)
    entrants = {{"sunzi", [&] { sunzi_to_decimal(ours.data(), ours.size(), x.get_mpz_t(), nullptr); },
                 [&] { return ours.starts_with(text + '\0'); }},
                {"gmp", [&] { mpz_get_str(theirs.data(), 10, x.get_mpz_t()); },
                 [&] { return theirs.starts_with(text + '\0'); }}};
  else
    entrants = {{"sunzi", [&] { sunzi_from_decimal(our_x.get_mpz_t(), text.data(), text.size(), nullptr); },
                 [&] { return our_x == x; }},
                {"gmp", [&] { mpz_set_str(their_x.get_mpz_t(), text.c_str(), 10); }, [&] { return their_x == x; }}};
#ifdef SUNZI_BENCH_FLINT
  entrants.push_back(flint_decimal_entrant(x, text, writing));
#endif
  race(state, entrants, 1);
}

void sizes(benchmark::internal::Benchmark *family) {
  family->ArgName("bits")->UseManualTime()->Iterations(1);
  for (int64_t bits = 64; bits < 1 << 26; bits *= 2)
    family->Arg(bits)->Arg(bits * 7 / 5);
  family->Arg(1 << 26);
}

BENCHMARK_CAPTURE(decimal, to, true)->Apply(sizes);
BENCHMARK_CAPTURE(decimal, from, false)->Apply(sizes);

} // namespace
} // namespace sunzi::bench

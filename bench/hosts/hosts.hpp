// Each host beside itself with sunzi's adapter. Inputs and results are in the host's own types.
#pragma once

#include "bench/harness.hpp"
#include "tools/workload.hpp"

namespace sunzi::bench {

constexpr size_t host_batch = 400;

inline void over_moduli(benchmark::internal::Benchmark *family) {
  family->ArgName("moduli")->RangeMultiplier(4)->Range(16, 1024)->UseManualTime()->Iterations(1);
}

inline void over_matrices(benchmark::internal::Benchmark *family) {
  family->ArgNames({"order", "bits"})
      ->Args({32, 256})
      ->Args({32, 2048})
      ->Args({96, 256})
      ->UseManualTime()
      ->Iterations(1);
}

// The entries of two matrices of the state's order and bits.
inline std::vector<mpz_class> host_entries(const benchmark::State &state) {
  std::vector<mpz_class> entries(static_cast<size_t>(2 * state.range(0) * state.range(0)));
  gmp_randclass random(gmp_randinit_default);
  const auto bits = static_cast<size_t>(state.range(1));
  for (mpz_class &x : entries)
    x = random.get_z_bits(bits + 1) - (mpz_class(1) << bits);
  return entries;
}

// `agree` compares the last results of the two.
template <class Ours, class Theirs, class Agree>
void race_host(benchmark::State &state, size_t n, const Ours &ours, const Theirs &theirs, const Agree &agree) {
  theirs();
  std::vector<tools::Entrant> entrants{{"sunzi", ours, agree}, {"host", theirs, agree}};
  race(state, entrants, n);
}

} // namespace sunzi::bench

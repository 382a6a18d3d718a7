// The NTL adapter beside NTL's own calls, on primes of its size.
#include "bench/ntl.hpp"
#include "bench/hosts/hosts.hpp"
#include "bench/peers.hpp"

namespace sunzi::bench {
namespace {

NTL::Vec<NTL::ZZ> ntl_integers(const tools::Workload &work) {
  NTL::Vec<NTL::ZZ> xs(NTL::INIT_SIZE, host_batch);
  std::ranges::transform(work.integers, xs.begin(), as_zz);
  return xs;
}

void ntl_reduce(benchmark::State &state) {
  const tools::Workload work(static_cast<size_t>(state.range(0)), NTL_SP_NBITS, host_batch);
  const NTL::Vec<NTL::ZZ> xs = ntl_integers(work);
  const tools::Entrant theirs = ntl_entrant(work, tools::Direction::reduce);
  std::vector<uint64_t> ours(work.rows.size());
  race_host(
      state, host_batch, [&] { ntl::reduce_batch(ours, host_batch, xs, work.basis); }, theirs.run,
      [&] { return ours == work.rows && theirs.correct(); });
}

void ntl_reconstruct(benchmark::State &state) {
  const tools::Workload work(static_cast<size_t>(state.range(0)), NTL_SP_NBITS, host_batch);
  const NTL::Vec<NTL::ZZ> xs = ntl_integers(work);
  const tools::Entrant theirs = ntl_entrant(work, tools::Direction::reconstruct);
  NTL::Vec<NTL::ZZ> ours(NTL::INIT_SIZE, host_batch);
  race_host(
      state, host_batch, [&] { ntl::reconstruct_batch(ours, work.rows, host_batch, Range::Unsigned, work.basis); },
      theirs.run, [&] { return ours == xs && theirs.correct(); });
}

void ntl_matrices(benchmark::State &state, bool product) {
  const long n = state.range(0);
  const std::vector entries = host_entries(state);
  NTL::Mat<NTL::ZZ> a(NTL::INIT_SIZE, n, n), b = a, ours = a, theirs = a;
  for (long e = 0; e < 2 * n * n; ++e)
    (e < n * n ? a : b)[e / n % n][e % n] = as_zz(entries[static_cast<size_t>(e)]);
  race_host(
      state, 1, [&] { product ? ntl::matrix_mul(ours, a, b) : ntl::matrix_det(ours[0][0], a); },
      [&] { product ? mul(theirs, a, b) : determinant(theirs[0][0], a, 1); }, [&] { return ours == theirs; });
}

BENCHMARK(ntl_reduce)->Name("ntl/reduce")->Apply(over_moduli);
BENCHMARK(ntl_reconstruct)->Name("ntl/reconstruct")->Apply(over_moduli);
BENCHMARK_CAPTURE(ntl_matrices, product, true)->Name("ntl/product")->Apply(over_matrices);
BENCHMARK_CAPTURE(ntl_matrices, det, false)->Name("ntl/det")->Apply(over_matrices);

} // namespace
} // namespace sunzi::bench

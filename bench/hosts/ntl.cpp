// NTL's side of the conversions is what its own ZZ_pX products use, which is far faster than `rem` and `CRT`.
// It takes only primes of its own size.
#include "bench/hosts/hosts.hpp"

#include <sunzi/adapters/ntl.hpp>

#include <NTL/version.h>

namespace sunzi::bench {
namespace {

NTL::ZZ as_zz(const mpz_class &x) {
  NTL::ZZ z;
  detail::assign(z, x);
  return z;
}

// NTL takes the primes through a plain function.
const uint64_t *ntl_primes = nullptr;
long ntl_prime(long i) { return static_cast<long>(ntl_primes[i]); }

NTL::Vec<NTL::ZZ> ntl_integers(const tools::Workload &work) {
  ntl_primes = work.moduli.data();
  NTL::Vec<NTL::ZZ> xs(NTL::INIT_SIZE, host_batch);
  std::ranges::transform(work.integers, xs.begin(), as_zz);
  return xs;
}

void ntl_reduce(benchmark::State &state) {
  const auto count = static_cast<size_t>(state.range(0));
  const tools::Workload work(count, NTL_SP_NBITS, host_batch);
  const NTL::Vec<NTL::ZZ> xs = ntl_integers(work);
  NTL::ZZ_RemStructAdapter plan;
  NTL::ZZ_TmpVecAdapter temp;
  plan.init(state.range(0), as_zz(work.basis.product()), ntl_prime);
  temp.fetch(plan);
  std::vector<uint64_t> ours(work.rows.size());
  std::vector<long> theirs(work.rows.size());
  race_host(
      state, host_batch, [&] { ntl::reduce_batch(ours, host_batch, xs, work.basis); },
      [&] {
        for (size_t k = 0; k < host_batch; ++k)
          plan.eval(&theirs[k * count], xs[static_cast<long>(k)], temp);
      },
      [&] { return ours == work.rows && std::ranges::equal(theirs, work.residues, std::cmp_equal<long, uint64_t>); });
}

// Below its threshold for a tree, NTL's plan only sums multiples of the cofactors.
void ntl_reconstruct(benchmark::State &state) {
  const auto count = static_cast<size_t>(state.range(0));
  const tools::Workload work(count, NTL_SP_NBITS, host_batch);
  const NTL::Vec<NTL::ZZ> xs = ntl_integers(work);
  const NTL::ZZ product = as_zz(work.basis.product());
  NTL::ZZ_CRTStructAdapter plan;
  NTL::ZZ_TmpVecAdapter temp;
  plan.init(state.range(0), product, ntl_prime);
  std::vector<long> weights(count, 1), terms(count);
  std::vector<NTL::mulmod_precon_t> quotients(count);
  for (size_t i = 0; i < count; ++i) {
    const auto p = static_cast<long>(work.moduli[i]);
    if (!plan.special()) {
      plan.insert(static_cast<long>(i), product / p);
      weights[i] = NTL::InvMod(product / p % p, p);
    }
    quotients[i] = NTL::PrepMulModPrecon(weights[i], p);
  }
  temp.fetch(plan);
  NTL::Vec<NTL::ZZ> ours(NTL::INIT_SIZE, host_batch), theirs = ours;
  NTL::ZZ sum;
  race_host(
      state, host_batch, [&] { ntl::reconstruct_batch(ours, work.rows, host_batch, Range::Unsigned, work.basis); },
      [&] {
        for (size_t k = 0; k < host_batch; ++k) {
          for (size_t i = 0; i < count; ++i)
            terms[i] = NTL::MulModPrecon(static_cast<long>(work.residues[k * count + i]), weights[i],
                                         static_cast<long>(work.moduli[i]), quotients[i]);
          plan.eval(sum, terms.data(), temp);
          rem(theirs[static_cast<long>(k)], sum, product);
        }
      },
      [&] { return ours == xs && theirs == xs; });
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

[[maybe_unused]] const bool ntl_is_named = (benchmark::AddCustomContext("ntl", NTL_VERSION), true);
BENCHMARK(ntl_reduce)->Name("ntl/reduce")->Apply(over_moduli);
BENCHMARK(ntl_reconstruct)->Name("ntl/reconstruct")->Apply(over_moduli);
BENCHMARK_CAPTURE(ntl_matrices, product, true)->Name("ntl/product")->Apply(over_matrices);
BENCHMARK_CAPTURE(ntl_matrices, det, false)->Name("ntl/det")->Apply(over_matrices);

} // namespace
} // namespace sunzi::bench

#include "bench/hosts/hosts.hpp"

#include <sunzi/adapters/pari.h>

namespace sunzi::bench {
namespace {

// On one thread.
void empty_pari_stack() {
  static const pari_sp top =
      (pari_init_opts(size_t{1} << 29, 0, INIT_DFTm | INIT_noIMTm | INIT_noINTGMPm), sd_nbthreads("1", d_SILENT), avma);
  set_avma(top);
}

GEN pari_column(const mpz_class *entries, long n) {
  GEN column = cgetg(n + 1, t_COL);
  for (long k = 0; k < n; ++k)
    gel(column, k + 1) = gp_read_str(entries[k].get_str().c_str());
  return column;
}

// A result lasts on the stack until the next run.
template <class Ours, class Theirs>
void race_pari(benchmark::State &state, size_t n, const Ours &ours, const Theirs &theirs) {
  GEN expected = theirs(), last = nullptr;
  const pari_sp top = avma;
  race_host(
      state, n, [&] { set_avma(top), last = ours(); }, [&] { set_avma(top), last = theirs(); },
      [&] { return gequal(last, expected) != 0; });
}

void pari_conversion(benchmark::State &state, bool reducing) {
  empty_pari_stack();
  const tools::Workload work(static_cast<size_t>(state.range(0)), 50, host_batch);
  GEN primes = cgetg(state.range(0) + 1, t_VECSMALL), xs = pari_column(work.integers.data(), host_batch);
  std::ranges::copy(work.moduli, primes + 1);
  GEN tree = ZV_producttree(primes), weights = ZV_chinesetree(primes, tree), rows = ZV_nv_mod_tree(xs, primes, tree);
  const sunzi_basis *basis = work.basis.get();
  race_pari(
      state, host_batch,
      [&] {
        return reducing ? sunzi_pari_reduce_vector(xs, basis)
                        : sunzi_pari_reconstruct_vector(rows, SUNZI_SIGNED, basis);
      },
      [&] {
        return reducing ? ZV_nv_mod_tree(xs, primes, tree) : ncV_chinese_center_tree(rows, primes, tree, weights);
      });
}

void pari_matrices(benchmark::State &state, bool product) {
  empty_pari_stack();
  const long n = state.range(0);
  const std::vector entries = host_entries(state);
  GEN a = cgetg(n + 1, t_MAT), b = cgetg(n + 1, t_MAT);
  for (long j = 0; j < 2 * n; ++j)
    gel(j < n ? a : b, j % n + 1) = pari_column(entries.data() + j * n, n);
  race_pari(
      state, 1, [&] { return product ? sunzi_pari_matrix_mul(a, b, nullptr) : sunzi_pari_matrix_det(a, nullptr); },
      [&] { return product ? ZM_mul(a, b) : ZM_det(a); });
}

[[maybe_unused]] const bool pari_is_named =
    (benchmark::AddCustomContext("pari", std::to_string(PARI_VERSION_CODE >> 16) + "." +
                                             std::to_string(PARI_VERSION_CODE >> 8 & 255)),
     true);
BENCHMARK_CAPTURE(pari_conversion, reduce, true)->Name("pari/reduce")->Apply(over_moduli);
BENCHMARK_CAPTURE(pari_conversion, reconstruct, false)->Name("pari/reconstruct")->Apply(over_moduli);
BENCHMARK_CAPTURE(pari_matrices, product, true)->Name("pari/product")->Apply(over_matrices);
BENCHMARK_CAPTURE(pari_matrices, det, false)->Name("pari/det")->Apply(over_matrices);

} // namespace
} // namespace sunzi::bench

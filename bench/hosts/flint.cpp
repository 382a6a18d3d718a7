#include "bench/hosts/hosts.hpp"

#include <sunzi/adapters/flint.h>

namespace sunzi::bench {
namespace {

std::shared_ptr<fmpz_mat_struct> flint_matrix(slong rows, slong columns, const mpz_class *entries = nullptr) {
  const std::shared_ptr<fmpz_mat_struct> a(new fmpz_mat_struct, [](fmpz_mat_struct *old) {
    fmpz_mat_clear(old);
    delete old;
  });
  fmpz_mat_init(a.get(), rows, columns);
  for (slong e = 0; entries != nullptr && e < rows * columns; ++e)
    fmpz_set_mpz(fmpz_mat_entry(a.get(), e / columns, e % columns), entries[e].get_mpz_t());
  return a;
}

// A matrix and its residues.
struct FlintSide {
  static constexpr slong order = 20;
  static_assert(order * order == host_batch);

  explicit FlintSide(const tools::Workload &work)
      : count(work.moduli.size()), a(flint_matrix(order, order, work.integers.data())),
        residues(new nmod_mat_t[count]) {
    for (size_t i = 0; i < count; ++i) {
      nmod_mat_init(residues[i], order, order, work.moduli[i]);
      std::copy_n(&work.rows[i * host_batch], host_batch, residues[i]->entries);
    }
  }
  ~FlintSide() {
    for (size_t i = 0; i < count; ++i)
      nmod_mat_clear(residues[i]);
  }
  FlintSide(const FlintSide &) = delete;
  FlintSide &operator=(const FlintSide &) = delete;

  bool operator==(const FlintSide &other) const {
    return fmpz_mat_equal(a.get(), other.a.get()) != 0 &&
           std::equal(&residues[0], &residues[count], &other.residues[0], nmod_mat_equal);
  }

  size_t count;
  std::shared_ptr<fmpz_mat_struct> a;
  std::unique_ptr<nmod_mat_t[]> residues;
};

// The latest FLINT takes no temporaries here.
template <class Temp> void convert_by_flint(FlintSide &side, bool reducing, const fmpz_comb_t comb, Temp *temp) {
  const auto convert = [&](auto *a, auto... temps) {
    const auto count = static_cast<slong>(side.count);
    reducing ? fmpz_mat_multi_mod_ui_precomp(side.residues.get(), count, a, comb, temps...)
             : fmpz_mat_multi_CRT_ui_precomp(a, side.residues.get(), count, comb, temps..., 0);
  };
  if constexpr (requires { fmpz_mat_multi_mod_ui_precomp(nullptr, 0, nullptr, comb, temp); })
    convert(side.a.get(), temp);
  else
    convert(side.a.get());
}

void flint_conversion(benchmark::State &state, bool reducing) {
  const slong count = state.range(0);
  const tools::Workload work(static_cast<size_t>(count), 50, host_batch);
  FlintSide ours(work), theirs(work);
  reducing ? nmod_mat_zero(ours.residues[0]) : fmpz_mat_zero(ours.a.get());
  sunzi_fmpz_comb_t stand_in;
  fmpz_comb_t comb;
  fmpz_comb_temp_t temp;
  detail::check(sunzi_fmpz_comb_init(stand_in, work.moduli.data(), count));
  fmpz_comb_init(comb, work.moduli.data(), count);
  fmpz_comb_temp_init(temp, comb);
  race_host(
      state, host_batch,
      [&] {
        detail::check(reducing ? sunzi_fmpz_mat_multi_mod_ui(ours.residues.get(), count, ours.a.get(), stand_in)
                               : sunzi_fmpz_mat_multi_CRT_ui(ours.a.get(), ours.residues.get(), count, stand_in, 0));
      },
      [&] { convert_by_flint(theirs, reducing, comb, temp); }, [&] { return ours == theirs; });
  fmpz_comb_temp_clear(temp);
  fmpz_comb_clear(comb);
  sunzi_fmpz_comb_clear(stand_in);
}

void flint_matrices(benchmark::State &state, bool product) {
  const slong n = state.range(0);
  const std::vector entries = host_entries(state);
  const auto a = flint_matrix(n, n, entries.data()), b = flint_matrix(n, n, entries.data() + n * n),
             ours = flint_matrix(n, n), theirs = flint_matrix(n, n);
  race_host(
      state, 1,
      [&] {
        detail::check(product ? sunzi_fmpz_mat_mul(ours.get(), a.get(), b.get(), nullptr)
                              : sunzi_fmpz_mat_det(ours->entries, a.get(), nullptr));
      },
      [&] { product ? fmpz_mat_mul(theirs.get(), a.get(), b.get()) : fmpz_mat_det(theirs->entries, a.get()); },
      [&] { return fmpz_mat_equal(ours.get(), theirs.get()) != 0; });
}

BENCHMARK_CAPTURE(flint_conversion, reduce, true)->Name("flint/reduce")->Apply(over_moduli);
BENCHMARK_CAPTURE(flint_conversion, reconstruct, false)->Name("flint/reconstruct")->Apply(over_moduli);
BENCHMARK_CAPTURE(flint_matrices, product, true)->Name("flint/product")->Apply(over_matrices);
BENCHMARK_CAPTURE(flint_matrices, det, false)->Name("flint/det")->Apply(over_matrices);

} // namespace
} // namespace sunzi::bench

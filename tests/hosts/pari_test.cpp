// The adapter beside PARI's own functions.
#include "tests/hosts/samples.hpp"

#include <sunzi/adapters/pari.h>

namespace sunzi::tests {
namespace {

struct Pari {
  Pari() { pari_init_opts(size_t{1} << 24, 0, INIT_DFTm | INIT_noIMTm | INIT_noINTGMPm); }
  ~Pari() { pari_close_opts(INIT_DFTm | INIT_noIMTm | INIT_noINTGMPm); }
  Pari(const Pari &) = delete;
  Pari &operator=(const Pari &) = delete;
};

GEN pari_matrix(long rows, long columns, size_t bits) {
  GEN a = zeromatcopy(rows, columns);
  for (long j = 1, i = 1; j <= columns; ++j, i = 1)
    for (const mpz_class &x : samples(static_cast<size_t>(rows), bits))
      gcoeff(a, i++, j) = gp_read_str(x.get_str().c_str());
  return a;
}

template <class Call> long error_of(const Call &call) {
  volatile long number = e_NONE;
  pari_CATCH(CATCH_ALL) { number = err_get_num(pari_err_last()); }
  pari_TRY { call(); }
  pari_ENDCATCH return number;
}

// Garbage before and after, as a caller would leave it.
template <class Call> GEN collected(const Call &call) {
  const pari_sp top = avma;
  int2n(999);
  GEN result = gerepileupto(top, call());
  const pari_sp bottom = avma;
  const_vecsmall(99999, -1);
  set_avma(bottom);
  return result;
}

TEST_CASE_FIXTURE(Pari, "PARI: there and back") {
  for (const std::vector<uint64_t> &moduli : sample_moduli()) {
    GEN primes = cgetg(static_cast<long>(moduli.size()) + 1, t_VECSMALL);
    std::ranges::copy(moduli, primes + 1);
    sunzi_basis *basis = sunzi_pari_basis(primes, nullptr);
    GEN xs = gel(pari_matrix(moduli.size() < 99 ? 500 : 9, 1, 70 * moduli.size()), 1), product = zv_prod_Z(primes);
    GEN rows = collected([&] { return sunzi_pari_reduce_vector(xs, basis); });
    CHECK(gidentical(rows, ZV_nv_mod_tree(xs, primes, ZV_producttree(primes))));
    GEN back = collected([&] { return sunzi_pari_reconstruct_vector(rows, SUNZI_SIGNED, basis); });
    CHECK(gidentical(back, ncV_chinese_center(rows, primes, nullptr)));
    for (long k = 1; k < lg(xs); ++k) {
      GEN residues = sunzi_pari_reduce(gel(xs, k), basis);
      REQUIRE(gidentical(residues, Z_nv_mod(gel(xs, k), primes)));
      REQUIRE(gidentical(sunzi_pari_reconstruct(residues, SUNZI_UNSIGNED, basis), modii(gel(xs, k), product)));
      REQUIRE(gidentical(sunzi_pari_reconstruct(residues, SUNZI_SIGNED, basis), gel(back, k)));
    }
    CHECK(error_of([&] { sunzi_pari_reduce(ghalf, basis); }) == e_TYPE);
    CHECK(error_of([&] { sunzi_pari_reconstruct(cgetg(1, t_VECSMALL), SUNZI_SIGNED, basis); }) == e_DIM);
    sunzi_basis_destroy(basis);
  }
  CHECK(error_of([] { sunzi_pari_basis(mkvecsmall2(15, 35), nullptr); }) == e_MISC);
}

TEST_CASE_FIXTURE(Pari, "PARI: products and determinants") {
  for (const Shape &shape : sample_shapes) {
    GEN a = pari_matrix(shape.m, shape.k, shape.bits), b = pari_matrix(shape.k, shape.n, shape.bits);
    CHECK(gidentical(collected([&] { return sunzi_pari_matrix_mul(a, b, nullptr); }), ZM_mul(a, b)));
    if (shape.m == shape.k) {
      CHECK(gidentical(collected([&] { return sunzi_pari_matrix_det(a, nullptr); }), ZM_det(a)));
    } else {
      CHECK(error_of([&] { sunzi_pari_matrix_det(a, nullptr); }) == e_DIM);
      CHECK(error_of([&] { sunzi_pari_matrix_mul(a, a, nullptr); }) == e_DIM);
    }
  }
}

// The sanitizers would see the product leak.
TEST_CASE_FIXTURE(Pari, "PARI: a product too large for the stack is an error") {
  GEN column = mkmat(const_col(100, int2n(9000))), row = shallowtrans(column);
  CHECK(error_of([&] { sunzi_pari_matrix_mul(column, row, nullptr); }) == e_STACK);
}

} // namespace
} // namespace sunzi::tests

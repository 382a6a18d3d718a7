// The adapter beside PARI's own functions.
#include "tests/api/child.hpp"
#include "tests/hosts/samples.hpp"
#include "tests/matrices.hpp"

#include <sunzi/adapters/pari.h>

#include <csignal>
#include <sys/time.h>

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

TEST_CASE_FIXTURE(Pari, "PARI: determinants with hard invariant factors") {
  constexpr size_t n = 66;
  Random random;
  for (const std::vector<mpz_class> &diagonal : hard_diagonals(random, n)) {
    const IntegerMatrix entries = with_diagonal(random, diagonal, 6);
    GEN a = zeromatcopy(n, n);
    for (size_t k = 0; k < n * n; ++k)
      gcoeff(a, k / n + 1, k % n + 1) = gp_read_str(entries.entries[k].get_str().c_str());
    // By PARI's plain elimination. On one thread, ZM_det of PARI 2.15.2 raises an error for the first of these.
    CHECK(gidentical(sunzi_pari_matrix_det(a, nullptr), det2(a)));
  }
}

void tick_every(suseconds_t microseconds) {
  const itimerval timer{{0, microseconds}, {0, microseconds}};
  setitimer(ITIMER_REAL, &timer, nullptr);
}

// As PARI's handler of Ctrl-C, but it leaves the timer's signal alone unless that is held back.
void interrupt(int number) {
  if (number == SIGINT) {
    // pari_err allocates its message. A tick meanwhile would jump out of it, and leak that.
    tick_every(0);
    pari_err(e_ALARM, "interrupted");
  }
  if (PARI_SIGINT_block == 1)
    PARI_SIGINT_pending = SIGINT;
}

template <class Call> long error_under_signals(const Call &call) {
  struct sigaction action{};
  action.sa_handler = interrupt;
  action.sa_flags = SA_NODEFER;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGALRM, &action, nullptr);
  tick_every(200);
  const long error = error_of(call);
  tick_every(0);
  return error;
}

TEST_CASE_FIXTURE(Pari, "PARI: Ctrl-C waits for the library, and the basis goes on") {
  sunzi_basis *basis = nullptr;
  REQUIRE(sunzi_basis_create_primes(&basis, 1'000'000, 50, nullptr) == SUNZI_OK);
  GEN x = subiu(int2n(999'990), 12345);
  CHECK(error_under_signals([&] { sunzi_pari_reduce(x, basis); }) == e_ALARM);
  GEN residues = sunzi_pari_reduce(x, basis);
  CHECK(static_cast<ulong>(residues[1]) == umodiu(x, sunzi_basis_moduli(basis)[0]));
  CHECK(error_under_signals([&] { sunzi_pari_reconstruct(residues, SUNZI_UNSIGNED, basis); }) == e_ALARM);
  CHECK(gidentical(sunzi_pari_reconstruct(residues, SUNZI_UNSIGNED, basis), x));
  CHECK((PARI_SIGINT_block == 0 && PARI_SIGINT_pending == 0));
  sunzi_basis_destroy(basis);
}

TEST_CASE_FIXTURE(Pari, "PARI: Ctrl-C ends a product or a determinant") {
  GEN a = pari_matrix(60, 60, 2000);
  CHECK(error_under_signals([&] { sunzi_pari_matrix_mul(a, a, nullptr); }) == e_ALARM);
  CHECK(error_under_signals([&] { sunzi_pari_matrix_det(a, nullptr); }) == e_ALARM);
  CHECK(std::string(sunzi_last_error()).starts_with("cancelled"));
}

TEST_CASE_FIXTURE(Pari, "PARI: a determinant ends under a timer whose handler returns") {
  GEN a = pari_matrix(30, 30, 1000), det = nullptr;
  CHECK(error_under_signals([&] {
          std::signal(SIGINT, SIG_IGN);
          det = sunzi_pari_matrix_det(a, nullptr);
        }) == e_NONE);
  CHECK(gidentical(det, ZM_det(a)));
}

// The jump leaks, so this runs in a child.
TEST_CASE_FIXTURE(Pari, "PARI: an error of GMP's allocator leaves Ctrl-C working") {
  GEN a = pari_matrix(3, 3, 500);
  CHECK(holds_in_a_child([&] {
    const auto fails = [](size_t) -> void * {
      pari_err(e_MEM);
      return nullptr;
    };
    mp_set_memory_functions(fails, nullptr, nullptr);
    return error_of([&] { sunzi_pari_matrix_mul(a, a, nullptr); }) == e_MEM && PARI_SIGINT_block == 0;
  }));
}

// The sanitizers would see the product leak.
TEST_CASE_FIXTURE(Pari, "PARI: a product too large for the stack is an error") {
  GEN column = mkmat(const_col(100, int2n(9000))), row = shallowtrans(column);
  CHECK(error_of([&] { sunzi_pari_matrix_mul(column, row, nullptr); }) == e_STACK);
}

} // namespace
} // namespace sunzi::tests

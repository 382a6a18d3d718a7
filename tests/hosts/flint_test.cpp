// The adapter beside FLINT's own functions.
#include "tests/hosts/samples.hpp"
#include "tests/matrices.hpp"

#include <sunzi/adapters/flint.h>

namespace sunzi::tests {
namespace {

struct FlintMatrix {
  FlintMatrix(slong rows, slong columns) { fmpz_mat_init(it, rows, columns); }
  FlintMatrix(slong rows, slong columns, size_t bits) : FlintMatrix(rows, columns) {
    const std::vector xs = samples(static_cast<size_t>(rows * columns), bits);
    for (slong e = 0; e < rows * columns; ++e)
      fmpz_set_mpz(fmpz_mat_entry(it, e / columns, e % columns), xs[static_cast<size_t>(e)].get_mpz_t());
  }
  ~FlintMatrix() { fmpz_mat_clear(it); }
  FlintMatrix(const FlintMatrix &) = delete;
  FlintMatrix &operator=(const FlintMatrix &) = delete;

  fmpz_mat_t it;
};

struct Combs {
  explicit Combs(const Moduli &moduli)
      : primes(moduli.begin(), moduli.end()), count(static_cast<slong>(primes.size())) {
    REQUIRE(sunzi_fmpz_comb_init(ours, primes.data(), count) == SUNZI_OK);
    fmpz_comb_init(theirs, primes.data(), count);
    fmpz_comb_temp_init(temp, theirs);
  }
  ~Combs() {
    sunzi_fmpz_comb_clear(ours);
    fmpz_comb_temp_clear(temp);
    fmpz_comb_clear(theirs);
  }
  Combs(const Combs &) = delete;
  Combs &operator=(const Combs &) = delete;

  std::vector<mp_limb_t> primes;
  slong count;
  sunzi_fmpz_comb_t ours;
  fmpz_comb_t theirs;
  fmpz_comb_temp_t temp;
};

// fmpz_equal also sees a small value that is left promoted.
TEST_CASE("FLINT: the comb's stand-in has its results") {
  for (const std::vector<uint64_t> &moduli : sample_moduli()) {
    Combs combs(moduli);
    FlintMatrix xs(1, 40, 70 * moduli.size()), back(1, 2);
    // M/2, where the signed ranges differ.
    fmpz_set_mpz(xs.it->entries, mpz_class(Basis(moduli).product() / 2).get_mpz_t());
    std::vector<mp_limb_t> ours(moduli.size()), theirs(moduli.size());
    for (slong k = 0; k < 40; ++k) {
      REQUIRE(sunzi_fmpz_multi_mod_ui(ours.data(), xs.it->entries + k, combs.ours) == SUNZI_OK);
      fmpz_multi_mod_ui(theirs.data(), xs.it->entries + k, combs.theirs, combs.temp);
      REQUIRE(ours == theirs);
      for (const int sign : {0, 1}) {
        REQUIRE(sunzi_fmpz_multi_CRT_ui(back.it->entries, ours.data(), combs.ours, sign) == SUNZI_OK);
        fmpz_multi_CRT_ui(back.it->entries + 1, ours.data(), combs.theirs, combs.temp, sign);
        CHECK(fmpz_equal(back.it->entries, back.it->entries + 1));
      }
    }
  }
}

TEST_CASE("FLINT: a window of a matrix goes to residues and back") {
  for (const auto &[rows, columns] : {std::pair<slong, slong>{1, 1}, {75, 7}, {3, 500}, {0, 3}, {3, 0}}) {
    Combs combs(Basis::primes(300, 50).moduli());
    FlintMatrix whole(rows + 1, columns + 2, 290), back(rows, columns, 500), expected(rows, columns);
    fmpz_mat_t window;
    fmpz_mat_window_init(window, whole.it, 1, 1, rows + 1, columns + 1);
    const auto ours = std::make_unique<nmod_mat_t[]>(combs.primes.size()),
               theirs = std::make_unique<nmod_mat_t[]>(combs.primes.size());
    for (size_t i = 0; i < combs.primes.size(); ++i)
      for (nmod_mat_struct *residues : {ours[i], theirs[i]})
        nmod_mat_init(residues, rows, columns, combs.primes[i]);
    CHECK(sunzi_fmpz_mat_multi_mod_ui(ours.get(), combs.count, window, combs.ours) == SUNZI_OK);
    fmpz_mat_multi_mod_ui(theirs.get(), combs.count, window);
    for (const int sign : {0, 1}) {
      CHECK(sunzi_fmpz_mat_multi_CRT_ui(back.it, ours.get(), combs.count, combs.ours, sign) == SUNZI_OK);
      fmpz_mat_multi_CRT_ui(expected.it, theirs.get(), combs.count, sign);
      CHECK(fmpz_mat_equal(back.it, expected.it));
    }
    CHECK(sunzi_fmpz_mat_multi_mod_ui(ours.get(), combs.count - 1, window, combs.ours) == SUNZI_INVALID_ARGUMENT);
    CHECK(sunzi_fmpz_mat_multi_CRT_ui(whole.it, ours.get(), combs.count, combs.ours, 0) == SUNZI_INVALID_ARGUMENT);
    for (size_t i = 0; i < combs.primes.size(); ++i) {
      CHECK(nmod_mat_equal(ours[i], theirs[i]));
      nmod_mat_clear(ours[i]);
      nmod_mat_clear(theirs[i]);
    }
    fmpz_mat_window_clear(window);
  }
}

TEST_CASE("FLINT: products and determinants") {
  for (const auto &[m, k, n, bits] : sample_shapes) {
    FlintMatrix a(m, k, bits), b(k, n, bits), ours(m, n, 99), theirs(m, n), dets(1, 2);
    fmpz_mat_mul(theirs.it, a.it, b.it);
    CHECK(sunzi_fmpz_mat_mul(ours.it, a.it, b.it, nullptr) == SUNZI_OK);
    CHECK(fmpz_mat_equal(ours.it, theirs.it));
    CHECK(sunzi_fmpz_mat_det(dets.it->entries, a.it, nullptr) == (m == k ? SUNZI_OK : SUNZI_INVALID_ARGUMENT));
    CHECK(sunzi_fmpz_mat_mul(b.it, a.it, b.it, nullptr) == (m == k ? SUNZI_OK : SUNZI_INVALID_ARGUMENT));
    if (m == k) {
      fmpz_mat_det(dets.it->entries + 1, a.it);
      CHECK(fmpz_equal(dets.it->entries, dets.it->entries + 1));
      CHECK(fmpz_mat_equal(b.it, theirs.it));
    }
  }
}

TEST_CASE("FLINT: determinants with hard invariant factors") {
  constexpr slong n = 80;
  Random random;
  for (const std::vector<mpz_class> &diagonal : hard_diagonals(random, n)) {
    const IntegerMatrix entries = with_diagonal(random, diagonal, 20);
    FlintMatrix a(n, n), dets(1, 2);
    for (slong k = 0; k < n * n; ++k)
      fmpz_set_mpz(fmpz_mat_entry(a.it, k / n, k % n), entries.entries[k].get_mpz_t());
    CHECK(sunzi_fmpz_mat_det(dets.it->entries, a.it, nullptr) == SUNZI_OK);
    fmpz_mat_det(dets.it->entries + 1, a.it);
    CHECK(fmpz_equal(dets.it->entries, dets.it->entries + 1));
  }
}

} // namespace
} // namespace sunzi::tests

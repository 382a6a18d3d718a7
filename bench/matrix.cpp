// Integer matrix products beside FLINT's and FFLAS-FFPACK's, and Trefethen's determinants beside FLINT's.
#include "bench/harness.hpp"
#include "bench/peers.hpp"

#include <bit>
#include <optional>
#include <random>

namespace sunzi::bench {
namespace {

using Integers = std::vector<mpz_class>;

Integers applied(const Integers &a, const Integers &v) {
  Integers image(v.size());
  for (size_t k = 0; k < a.size(); ++k)
    mpz_addmul(image[k / v.size()].get_mpz_t(), a[k].get_mpz_t(), v[k % v.size()].get_mpz_t());
  return image;
}

void product(benchmark::State &state) {
  const auto n = static_cast<size_t>(state.range(0)), bits = static_cast<size_t>(state.range(1));
  gmp_randclass random(gmp_randinit_default);
  random.seed(std::random_device()());
  const auto draw = [&](size_t count, size_t length) {
    Integers xs(count);
    for (mpz_class &x : xs)
      x = random.get_z_bits(length + 1) - (mpz_class(1) << length);
    return xs;
  };
  SquareMatrices given{n, draw(n * n, bits), draw(n * n, bits), {}};
  // Freivalds's check.
  const Integers probe = draw(n, 60), image = applied(given.a, applied(given.b, probe));
  given.is_result = [&](const Integers &c) { return applied(c, probe) == image; };

  Integers c(n * n);
  std::vector<tools::Entrant> entrants{
      {"sunzi", [&] { matrix_mul({c, n, n}, {given.a, n, n}, {given.b, n, n}); }, [&] { return given.is_result(c); }}};
#ifdef SUNZI_BENCH_FLINT
  entrants.push_back(flint_matrix_product_entrant(given));
#endif
#ifdef SUNZI_BENCH_FFLAS
  // Its tables grow with the square of the length, and its residues take several GiB.
  if (bits <= 16384 && n * n * bits < size_t{1} << 31)
    entrants.push_back(fflas_matrix_product_entrant(given));
#endif
  race(state, entrants, 1);
}

// The entrants check each other.
void trefethen(benchmark::State &state) {
  const auto n = static_cast<size_t>(state.range(0));
  std::optional<Integers> first;
  SquareMatrices given{
      n, Integers(n * n), {}, [&](const Integers &det) { return det == (first ? *first : first.emplace(det)); }};
  mpz_class prime, det;
  for (size_t i = 0; i < n; ++i) {
    mpz_nextprime(prime.get_mpz_t(), prime.get_mpz_t());
    for (size_t j = 0; j < n; ++j)
      given.a[i * n + j] = i == j ? prime : std::has_single_bit(i > j ? i - j : j - i) ? 1 : 0;
  }
  std::vector<tools::Entrant> entrants{{"sunzi", [&] { det = matrix_det(MatrixView<const mpz_class>(given.a, n, n)); },
                                        [&] { return given.is_result({det}); }}};
#ifdef SUNZI_BENCH_FLINT
  if (n <= 1000)
    entrants.push_back(flint_determinant_entrant(given, true));
  entrants.push_back(flint_determinant_entrant(given, false));
#endif
  race(state, entrants, 1);
}

SUNZI_RACE(product, "order", "bits")
    ->ArgsProduct({{4, 16, 40, 64, 100, 128, 200, 256, 512}, {30, 200, 500, 1024, 3000, 8192}})
    ->ArgsProduct({{2, 4, 16, 40}, {30'000, 100'000, 300'000}});
SUNZI_RACE(trefethen, "order")->ArgsProduct({{10, 20, 50, 100, 150, 300, 400, 500, 600, 700, 2000}});

} // namespace
} // namespace sunzi::bench

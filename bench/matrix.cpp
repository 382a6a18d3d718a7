// Integer matrix products beside FLINT's and FFLAS-FFPACK's, and determinants beside FLINT's.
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

Integers draw(size_t count, size_t bits) {
  gmp_randclass random(gmp_randinit_default);
  random.seed(std::random_device()());
  Integers xs(count);
  for (mpz_class &x : xs)
    x = random.get_z_range((mpz_class(2) << bits) - 1) + 1 - (mpz_class(1) << bits);
  return xs;
}

void product(benchmark::State &state) {
  const auto n = static_cast<size_t>(state.range(0)), bits = static_cast<size_t>(state.range(1));
  SquareMatrices given{n, draw(n * n, bits), draw(n * n, bits), {}};
  // Freivalds's check.
  const Integers probe = draw(n, 60), image = applied(given.a, applied(given.b, probe));
  given.is_result = [&](const Integers &c) { return applied(c, probe) == image; };

  Integers c(n * n);
  const auto multiply = [&] {
    sunzi_matrix_mul(c[0].get_mpz_t(), n, given.a[0].get_mpz_t(), n, given.b[0].get_mpz_t(), n, n, n, n, nullptr);
  };
  std::vector<tools::Entrant> entrants{{"sunzi", multiply, [&] { return given.is_result(c); }}};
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
void race_determinants(benchmark::State &state, size_t n, Integers a) {
  std::optional<Integers> first;
  const SquareMatrices given{
      n, std::move(a), {}, [&](const Integers &det) { return det == (first ? *first : first.emplace(det)); }};
  mpz_class det;
  std::vector<tools::Entrant> entrants{
      {"sunzi", [&] { sunzi_matrix_det(det.get_mpz_t(), given.a[0].get_mpz_t(), n, n, nullptr); },
       [&] { return given.is_result({det}); }}};
#ifdef SUNZI_BENCH_FLINT
  entrants.push_back(flint_determinant_entrant(given));
#endif
  race(state, entrants, 1);
}

void trefethen(benchmark::State &state) {
  const auto n = static_cast<size_t>(state.range(0));
  Integers a(n * n);
  mpz_class prime;
  for (size_t i = 0; i < n; ++i) {
    mpz_nextprime(prime.get_mpz_t(), prime.get_mpz_t());
    for (size_t j = 0; j < n; ++j)
      a[i * n + j] = i == j ? prime : std::has_single_bit(i > j ? i - j : j - i) ? 1 : 0;
  }
  race_determinants(state, n, std::move(a));
}

// A singular matrix has its last column the sum of two others, so the kernel vector that rows give is a long one. A
// unimodular one is the product of two triangles with ones on their diagonals.
enum class Kind { dense, singular, unimodular };

void race_kind(benchmark::State &state, Kind kind) {
  const auto n = static_cast<size_t>(state.range(0)), bits = static_cast<size_t>(state.range(1));
  Integers a = draw(n * n, bits);
  for (size_t i = 0; kind == Kind::singular && i < n; ++i)
    a[i * n + n - 1] = a[i * n] + a[i * n + n - 2];
  if (kind == Kind::unimodular) {
    Integers lower = draw(n * n, (bits + 1) / 2), upper = draw(n * n, (bits + 1) / 2);
    for (size_t i = 0; i < n; ++i)
      for (size_t j = i; j < n; ++j)
        lower[i * n + j] = upper[j * n + i] = i == j ? 1 : 0;
    matrix_mul({a, n, n}, {lower, n, n}, {upper, n, n});
  }
  race_determinants(state, n, std::move(a));
}

void dense(benchmark::State &state) { race_kind(state, Kind::dense); }
void singular(benchmark::State &state) { race_kind(state, Kind::singular); }
void unimodular(benchmark::State &state) { race_kind(state, Kind::unimodular); }

SUNZI_RACE(product, "order", "bits")
    ->ArgsProduct({{2, 4, 8, 16, 40, 64, 100, 128, 200, 256, 512}, {30, 200, 500, 1024, 3000, 8192}})
    ->ArgsProduct({{2, 4, 16, 40}, {30'000, 100'000, 300'000}});
SUNZI_RACE(trefethen, "order")->ArgsProduct({{10, 20, 50, 100, 300, 500, 1000, 2000}});
SUNZI_RACE(dense, "order", "bits")
    ->ArgsProduct({{2, 3, 5, 10, 20, 50, 100, 300}, {1, 30, 200, 1000}})
    ->ArgsProduct({{1000}, {1, 30}});
SUNZI_RACE(singular, "order", "bits")->ArgsProduct({{2, 3, 5, 10, 20, 50, 100, 300}, {30}});
SUNZI_RACE(unimodular, "order", "bits")->ArgsProduct({{2, 3, 5, 10, 20, 50, 100, 300}, {30}});

} // namespace
} // namespace sunzi::bench

#include "fft/ntt/words.hpp"
#include "simd/rounding.hpp"
#include "support/buffer.hpp"
#include "support/word.hpp"
#include "tests/api/checks.hpp"
#include "tests/random.hpp"

#include <numeric>
#include <set>

namespace sunzi::tests {
namespace {

using Poly = PolyBasis::Coefficients;

// One for each number of transform primes, on both sides of its limit, and for each way that a sum carries.
constexpr uint64_t poly_primes[] = {1048573,          2097143,          (1UL << 45) - 55, (1UL << 46) - 21,
                                    (1UL << 62) - 57, (1UL << 63) - 25, ~0UL - 58};

Poly plain_remainder(Poly f, const Poly &m, uint64_t p) {
  const size_t d = m.size() - 1;
  f.resize(std::max(f.size(), d));
  for (size_t top = f.size(); top-- > d;)
    for (size_t k = 0; k < d; ++k)
      f[top - d + k] = low_word((full_product(p - f[top] % p, m[k]) + f[top - d + k]) % p);
  f.resize(d);
  for (uint64_t &coefficient : f)
    coefficient %= p;
  return f;
}

Poly random_poly(Random &random, size_t length, uint64_t most) {
  Poly f(length, most);
  if (random.between(0, 3) != 0)
    std::ranges::generate(f, [&] { return random.between(0, most); });
  return f;
}

// Every `step`th modulus is checked by long division, and all by the way back.
void check_poly_basis(const std::vector<Poly> &moduli, uint64_t p, Random &random, const Options &options = {},
                      size_t step = 1) {
  const PolyBasis basis(moduli, p, options);
  const size_t n = basis.degree();
  INFO(moduli.size(), " moduli of total degree ", n, " modulo ", p);
  for (const size_t length : {n, random.between(0, 3 * n + 1)}) {
    Poly f = random_poly(random, length, length == n ? p - 1 : ~0UL);
    const Poly remainders = basis.reduce(f);
    for (size_t i = 0, place = 0; i < moduli.size(); place += moduli[i++].size() - 1)
      if (i % step == 0)
        REQUIRE(Poly(&remainders[place], &remainders[place] + moduli[i].size() - 1) ==
                plain_remainder(f, moduli[i], p));
    REQUIRE(
        (length == n ? basis.reconstruct(remainders) == f : basis.reduce(basis.reconstruct(remainders)) == remainders));
  }
}

std::vector<Poly> linear_moduli(Random &random, size_t count, uint64_t p) {
  std::vector<Poly> moduli;
  for (std::set<uint64_t> taken; moduli.size() < count;)
    if (const uint64_t a = random.between(0, p - 1); taken.insert(a).second)
      moduli.push_back({a, 1});
  return moduli;
}

TEST_CASE("known polynomial remainders") {
  const PolyBasis basis = PolyBasis::points(Poly{1, 2, 3, 4 + 1009}, 1009);
  CHECK(basis.reduce(Poly{1, 4, 1, 3}) == Poly{9, 37, 103, 225});
  CHECK(basis.reconstruct(Poly{9, 37 + 1009, 103, 225}) == Poly{1, 4, 1, 3});
  CHECK(basis.reduce({}) == Poly(4));
  CHECK(PolyBasis::points({}, 2).reduce(Poly{1, 1}).empty());
  Random random;
  check_poly_basis({{0, 1}, {1, 1, 1}, {1, 1}, {1, 1, 0, 1}, {1, 0, 1, 1}}, 2, random);
}

// Words of 64 bits take four from a length of 2^22 on.
TEST_CASE("polynomial products on each number of transform primes") {
  constexpr size_t length = 256;
  const NearestRounding rounding;
  Random random;
  for (size_t primes = 1; primes <= ntt::most_primes; ++primes) {
    const Word m = low_mask(lesser(25 * primes - 5, 63));
    const ntt::WordTransform transform({EngineKind::ntt, 64 * length, length, primes}, m);
    std::vector<Word> a(length), square(length), expected(length);
    std::ranges::generate(a, [&] { return m - random.between(1, 1000); });
    for (size_t k = 0; k < length * length; ++k) {
      Word &sum = expected[(k / length + k) % length];
      sum = low_word((full_product(a[k / length], a[k % length]) + sum) % m);
    }
    Buffer spectrum(transform->spectrum_words());
    transform->forward(spectrum.data(), {a.data(), length}, {});
    transform->multiply(spectrum.data(), spectrum.data(), spectrum.data(), {});
    transform.inverse(square.data(), {0, length}, spectrum.data(), {});
    CHECK(square == expected);
  }
}

TEST_CASE("evaluation and interpolation") {
  Random random;
  for (const uint64_t p : poly_primes)
    for (const size_t count : {1, 2, 16, 17, 70, 256, 300})
      check_poly_basis(linear_moduli(random, count, p), p, random, {}, 1 + count / 20);
  check_poly_basis(linear_moduli(random, 257, 257), 257, random, {}, 16);
}

TEST_CASE("many points, on threads and under a budget" * doctest::test_suite("long")) {
  Random random;
  for (const size_t count : {2048, 3073, 7000, 20'000}) {
    const uint64_t p = poly_primes[count % 7];
    check_poly_basis(linear_moduli(random, count, p), p, random,
                     Options().threads(count / 4000).memory_budget(500 * count), count / 10);
  }
}

TEST_CASE("moduli of mixed degrees" * doctest::test_suite("long")) {
  Random random;
  for (const size_t most_degree : {2, 5, 40, 700})
    for (const uint64_t p : {poly_primes[2], poly_primes[6]}) {
      std::vector<Poly> moduli(random.between(1, 1500 / most_degree));
      for (Poly &m : moduli) {
        m = random_poly(random, random.between(1, most_degree), p - 1);
        m[0] = random.between(0, p - 1);
        m.push_back(1);
      }
      check_poly_basis(moduli, p, random);
    }
}

TEST_CASE("a polynomial basis names what it refuses") {
  const auto make = [](const std::vector<Poly> &moduli, uint64_t p) { return PolyBasis(moduli, p); };
  CHECK_THROWS_WITH((void)PolyBasis::points(Poly{5, 1, 3, 8}, 7), "points 1 and 3 are both 1 modulo the prime");
  CHECK_THROWS_WITH(make({{1, 1}, {1, 0, 2}}, 7), "modulus 1 is not monic: its leading coefficient is 2");
  CHECK_THROWS_WITH(make({{3, 1}, {6, 0, 1}, {2, 1}, {1, 2, 1}}, 7), "moduli 1 and 3 share a factor");
  CHECK_THROWS_WITH(make({{1}}, 7), "modulus 0 has degree 0");
  CHECK_THROWS_WITH(make({{1, 1}}, 9), "9 is not prime");
  CHECK_THROWS_WITH(make({}, 0), "0 is not prime");

  Poly points(300);
  std::iota(points.begin(), points.end(), 0);
  sunzi_poly_basis *basis = nullptr;
  const auto create = [&](size_t count, const Options &options = {}) {
    return sunzi_poly_basis_create_points(&basis, points.data(), count, 1009, options.get());
  };
  CHECK(refused(create(SIZE_MAX), SUNZI_TOO_LARGE, "limit"));
  CHECK(refused(create(300, Options().memory_budget(1000)), SUNZI_TOO_LARGE, "need at least"));
  CHECK(fail_each_allocation([&] { return create(300); }, [&] { CHECK(basis == nullptr); }) > 0);
  CHECK(invalid(sunzi_poly_reduce(points.data(), nullptr, 1, basis), "f is a null pointer"));
  CHECK(sunzi_poly_reconstruct(points.data(), points.data(), basis) == SUNZI_OK);
  CHECK((points[1] == 1 && std::ranges::count(points, 0U) == 299));
  sunzi_poly_basis_destroy(basis);
}

TEST_CASE("a polynomial basis keeps to its budget") {
  Random random;
  const std::vector<Poly> moduli = linear_moduli(random, 1000, poly_primes[4]);
  const Options options = Options().memory_budget(350'000);
  const size_t before = bytes_without_scratch();
  const PolyBasis basis(moduli, poly_primes[4], options);
  CHECK(bytes_without_scratch() - before <= 350'000);
}

} // namespace
} // namespace sunzi::tests

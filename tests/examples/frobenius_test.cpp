#include "examples/frobenius.hpp"
#include "tests/random.hpp"
#include "tests/reference.hpp"

namespace sunzi::tests {
namespace {

using examples::Factors;
using Rationals = std::vector<mpq_class>;

TEST_CASE("the image of diag(0, 5) modulo 5 is dropped") {
  const Rationals a{0, 0, 0, 5};
  Builder builder = examples::frobenius_builder(a, 2);
  builder.prime_source([prime = mpz_class(3)](uint64_t &) mutable {
    mpz_nextprime(prime.get_mpz_t(), prime.get_mpz_t());
    return prime.get_ui();
  });
  CHECK(examples::minimal_polynomial(examples::frobenius_factors(a, 2, std::move(builder))) == Rationals{0, -5, 1});
  CHECK(examples::frobenius_factors({}, 0).empty());
}

TEST_CASE("a matrix similar to a Frobenius form gives that form") {
  Random random;
  for (int round = 0; round < 20; ++round) {
    Factors factors;
    Rationals factor{1};
    size_t n = 0;
    for (size_t blocks = random.between(1, 4); factors.size() < blocks; n += factor.size() - 1) {
      for (size_t growth = random.between(factors.empty() ? 1 : 0, 1 + 2 / blocks); growth != 0; --growth)
        factor = examples::characteristic_polynomial({factor, {mpq_class(random.integer(2)) / 3, 1}});
      factors.insert(factors.begin(), factor);
    }
    Rationals a = examples::frobenius_form(factors, n);
    for (size_t steps = random.between(0, 3 * n); steps != 0; --steps) {
      const size_t i = random.between(0, n - 1), j = random.between(0, n - 1);
      const mpq_class scale = i == j ? 0 : mpq_class(random.integer(8) / mpq_class(7));
      for (size_t k = 0; k < n; ++k)
        a[i * n + k] += scale * a[j * n + k];
      for (size_t k = 0; k < n; ++k)
        a[k * n + j] -= scale * a[k * n + i];
    }
    REQUIRE(examples::frobenius_factors(a, n) == factors);
  }
}

} // namespace
} // namespace sunzi::tests

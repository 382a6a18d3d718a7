#include "support/primes.hpp"

#include "tests/reference.hpp"

#include <cmath>
#include <numeric>

using namespace sunzi;
using namespace sunzi::tests;

namespace {

bool gmp_is_prime(uint64_t n) { return mpz_probab_prime_p(big(n).get_mpz_t(), 25) != 0; }

} // namespace

TEST_CASE("primality agrees with GMP") {
  for (const uint64_t start : {uint64_t{0}, uint64_t{1} << 32, uint64_t{1} << 50, UINT64_MAX - 11000})
    for (uint64_t offset = 0; offset <= 11000; ++offset)
      REQUIRE(is_prime(start + offset) == gmp_is_prime(start + offset));
  // Strong pseudoprimes to the first 3, 4, 5, 6, 8 and 11 primes.
  for (const uint64_t n :
       Moduli{25326001, 3215031751, 2152302898747, 3474749660383, 341550071728321, 3825123056546413051})
    CHECK_FALSE(is_prime(n));
}

TEST_CASE("chosen primes are the largest, and just enough") {
  for (unsigned bits = 2; bits <= 64; ++bits)
    for (const size_t capacity : {0U, 1U, 2U, bits, 3 * bits, bits < 10 ? 2U : 1000U}) {
      if (bits == 2 && capacity > 2)
        continue;
      Moduli expected;
      mpz_class product = 1;
      for (uint64_t n = UINT64_MAX >> (64 - bits); n > 1 && product < power_of_two(capacity); --n)
        if (gmp_is_prime(n)) {
          expected.push_back(n);
          product *= big(n);
        }
      if (product < power_of_two(capacity)) {
        CHECK_THROWS_AS(Basis::primes(capacity, bits), Error);
      } else {
        const Basis basis = Basis::primes(capacity, bits);
        REQUIRE(Moduli(basis.moduli().begin(), basis.moduli().end()) == expected);
      }
    }
}

TEST_CASE("descending primes are the same when remembered, and beyond" * doctest::test_suite("medium")) {
  for (const unsigned bits : {2, 13, 14, 37, 64, 2, 13, 14, 37, 64}) {
    DescendingPrimes primes(bits);
    uint64_t n = UINT64_MAX >> (64 - bits);
    for (size_t k = 0; k < DescendingPrimes::remembered + 900; ++k, n -= n != 0 ? 1 : 0) {
      while (n != 0 && !gmp_is_prime(n))
        --n;
      REQUIRE(primes.next() == n);
    }
  }
}

TEST_CASE("a list of primes is refused at once, exactly when all of them are too few" * doctest::test_suite("long")) {
  const auto stop = [](void *calls, uint64_t /*prime*/) { return ++*static_cast<int *>(calls); };
  // No logarithm is within 0.01 of a whole number, and the sum's error is far less.
  std::vector<bool> is_composite(size_t{1} << 28); // of 2 k + 1
  long double logarithm = 1;
  for (size_t k = 1, bits = 2; bits < 30; ++bits) {
    for (; k < size_t{1} << (bits - 1); ++k) {
      if (is_composite[k])
        continue;
      logarithm += std::log2(static_cast<double>(2 * k + 1));
      for (size_t multiple = 2 * k * (k + 1); multiple < is_composite.size(); multiple += 2 * k + 1)
        is_composite[multiple] = true;
    }
    int calls = 0;
    const auto most = static_cast<size_t>(logarithm);
    CHECK(sunzi_list_primes(stop, &calls, most + 1, static_cast<unsigned>(bits)) == SUNZI_INVALID_ARGUMENT);
    CHECK(calls == 0);
    CHECK(sunzi_list_primes(stop, &calls, most, static_cast<unsigned>(bits)) == SUNZI_OK);
    CHECK(calls == 1);
  }
  CHECK(sunzi_list_primes(nullptr, nullptr, 10, 10) == SUNZI_INVALID_ARGUMENT);
  CHECK(sunzi_list_primes(stop, nullptr, (size_t{1} << 30) + 1, 50) == SUNZI_TOO_LARGE);
}

TEST_CASE("word inverses") {
  Random random;
  for (int round = 0; round < 14096; ++round) {
    const bool tiny = round < 4096;
    const uint64_t m = tiny ? round / 64 + 1 : random.moduli(1, 1, 64)[0];
    const uint64_t a = (tiny ? round % 64 : random.magnitude(64).get_ui()) % m, inverse = inverse_mod(a, m);
    if (std::gcd(a, m) == 1)
      REQUIRE((inverse < m && full_product(a, inverse) % m == 1 % m));
    else
      REQUIRE(inverse == m);
  }
}

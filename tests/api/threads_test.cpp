// These also run under ThreadSanitizer.
#include "tests/reference.hpp"

#include <atomic>
#include <thread>

using namespace sunzi;
using namespace sunzi::tests;

namespace {

// Checks 300 residues, and the way back.
bool round_trips(const Basis &basis, const Integers &xs) {
  const size_t n = xs.size();
  Integers back(n);
  Moduli rows(n * basis.count());
  basis.reduce_batch(rows, n, xs);
  for (size_t j = 0; j < rows.size(); j += 1 + rows.size() / 300)
    if (rows[j] != mpz_fdiv_ui(xs[j % n].get_mpz_t(), basis.moduli()[j / n]))
      return false;
  basis.reconstruct_batch(back, rows, n, Range::Signed);
  return back == xs;
}

Integers signed_values(Random &random, const Basis &basis, size_t n) {
  Integers xs(n);
  for (mpz_class &x : xs)
    x = random.integer(64 * basis.limbs() - 66);
  xs[0] = basis.product() / 3;
  return xs;
}

} // namespace

TEST_CASE("many threads share a basis while it builds its tables" * doctest::test_suite("long")) {
  Random random;
  for (const auto &[count, threads] : {std::pair{30, 1}, {160, 1}, {160, 2}, {2500, 1}, {6000, 2}}) {
    const Basis basis = Basis::primes(size_t{50} * count, 50, Options().threads(threads));
    const Integers batch = signed_values(random, basis, 9), one{batch[0]};
    const Moduli ones(basis.count(), 1);
    std::atomic<int> right = 0;
    {
      // Each starts with another table.
      std::vector<std::jthread> callers(6);
      for (size_t i = 0; i < callers.size(); ++i)
        callers[i] = std::jthread([&, i] {
          right += (i % 3 != 2 || basis.reconstruct(ones) == 1) && round_trips(basis, i % 3 == 0 ? one : batch) &&
                   basis.bytes() != 0 && round_trips(basis, i % 3 == 0 ? batch : one);
        });
    }
    CHECK(right == 6);
  }
}

TEST_CASE("many threads share an extension, a plan modulo N and large moduli" * doctest::test_suite("long")) {
  constexpr size_t n = 200;
  Random random;
  const Basis basis = Basis::primes(2000, 50, Options().threads(2));
  Integers xs = signed_values(random, basis, n);
  // An end of the range is in doubt, and takes the tables that are built last.
  xs[1] = basis.product() / 2;
  Moduli rows(n * basis.count());
  basis.reduce_batch(rows, n, xs);
  const Moduli target{1'000'003};
  const mpz_class modulus = power_of_two(521) - 1, other = power_of_two(9689) - 1, large = power_of_two(30'000) + 5;
  const Extension extension(basis, target);
  const ModPlan plan(basis, modulus);
  const Integers both{modulus, other};
  const BigBasis big_basis(both);
  const PreparedDivisor divisor(other);
  std::atomic<int> wrong = 0;
  {
    std::vector<std::jthread> callers(4);
    for (std::jthread &caller : callers)
      caller = std::jthread([&] {
        Moduli extended(n);
        Integers reduced(n);
        extension.extend(by_modulus(extended, n), by_modulus(rows, n), n, Range::Signed);
        plan.reconstruct(reduced, by_modulus(rows, n), Range::Signed);
        for (size_t k = 0; k < n; ++k)
          wrong += extended[k] != mpz_fdiv_ui(xs[k].get_mpz_t(), target[0]) || (xs[k] - reduced[k]) % modulus != 0;
        wrong += big_basis.reconstruct(big_basis.reduce(large)) != large % (modulus * other);
        wrong += divisor.remainder(large) != large % other;
      });
  }
  CHECK(wrong == 0);
}

TEST_CASE("threads change no conversion" * doctest::test_suite("long")) {
  Random random;
  for (const auto &[count, n] : {std::pair{40, 900}, {600, 19}, {9000, 1}, {9000, 5}, {45000, 3}})
    for (const Strategy strategy : {Strategy::Auto, Strategy::Wrapped}) {
      if (strategy != Strategy::Auto && count != 9000)
        continue;
      const Basis basis = Basis::primes(size_t{50} * count, 50, Options().threads(3).strategy(strategy));
      CHECK(round_trips(basis, signed_values(random, basis, n)));
    }
}

TEST_CASE("threads change no solution" * doctest::test_suite("long")) {
  Random random;
  const Moduli primes = Basis::primes(size_t{61} * 9000, 61).moduli();
  Integers moduli = integers_of(primes);
  for (const size_t exponent : {89, 127, 521, 4423, 44497}) // Mersenne primes
    moduli.emplace_back(power_of_two(exponent) - 1);
  const mpz_class x = random.magnitude(size_t{61} * 9700);
  const Integers rs = remainders(x, moduli, Options().threads(3));
  for (size_t i = 0; i < moduli.size(); i += i < 8900 ? 97 : 1)
    REQUIRE(rs[i] == x % moduli[i]);
  CHECK(solve(rs, moduli, Range::Unsigned, Options().threads(3)).x == x);
}

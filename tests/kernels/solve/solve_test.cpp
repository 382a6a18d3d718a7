#include "tests/api/checks.hpp"
#include "tests/costs/limits.hpp"

using namespace sunzi;
using namespace sunzi::tests;

namespace {

mpz_class residue(const mpz_class &x, const mpz_class &m) { return (x % m + m) % m; }

Integers residues(const mpz_class &x, const Integers &moduli) {
  Integers rs;
  for (const mpz_class &m : moduli)
    rs.push_back(residue(x, m));
  return rs;
}

enum class Mix { words, even, wild, one_huge };

Integers random_moduli(Random &random, size_t count, Mix mix) {
  Integers moduli(count);
  for (mpz_class &m : moduli) {
    const size_t most = mix == Mix::wild ? size_t{1} << random.between(1, 14) : mix == Mix::even ? 700 : 64;
    m = random.magnitude(random.between(most / 2, most));
    m += m == 0 ? 1 : 0;
  }
  if (mix == Mix::one_huge && count != 0)
    moduli[count / 3] = random.magnitude(300 * count) + 1;
  return moduli;
}

// Takes the common factors out of all but every `spared`-th modulus.
void make_coprime(Integers &moduli, size_t spared) {
  mpz_class product = 1;
  for (size_t i = 0; i < moduli.size(); ++i) {
    for (mpz_class g; (i + 1) % spared != 0 && (g = gcd(moduli[i], product)) != 1;)
      moduli[i] /= g;
    product *= moduli[i];
  }
}

mpz_class lcm_of(const Integers &moduli) {
  mpz_class multiple = 1;
  for (const mpz_class &m : moduli)
    multiple = lcm(multiple, m);
  return multiple;
}

Options some_options(Random &random) {
  return Options()
      .max_leaf_moduli(random.between(0, 3))
      .engine(random.between(0, 1) == 0 ? Engine::Auto : Engine::Ntt)
      .memory_budget(random.between(0, 1) << 24);
}

void check_contradiction(const Integers &rs, const Integers &moduli) {
  mpz_class x = 7, multiple = 8;
  REQUIRE(sunzi_solve(x.get_mpz_t(), multiple.get_mpz_t(), rs[0].get_mpz_t(), moduli[0].get_mpz_t(), rs.size(),
                      SUNZI_UNSIGNED, nullptr) == SUNZI_NO_SOLUTION);
  CHECK((x == 7 && multiple == 8));
  const std::string message = sunzi_last_error();
  const size_t i = std::stoul(message.substr(message.find(' '))),
               j = std::stoul(message.substr(message.find("and") + 3));
  REQUIRE((i < j && j < rs.size()));
  CHECK((rs[i] - rs[j]) % gcd(moduli[i], moduli[j]) != 0);
}

} // namespace

TEST_CASE("known systems") {
  const auto solves = [](const Integers &rs, const Integers &moduli, Range range, const mpz_class &x,
                         const mpz_class &m) {
    const Solution found = solve(rs, moduli, range);
    return found.x == x && found.lcm == m;
  };
  const mpz_class half = power_of_two(127), fermat = 2 * half + 1;
  CHECK(solves({11, 41}, {30, 85}, Range::Unsigned, 41, 510));
  CHECK(solves({0, 2}, {2, 4}, Range::Unsigned, 2, 4));
  CHECK(solves({0, 2}, {2, 4}, Range::Signed, 2, 4));
  CHECK(solves({0, 2}, {2, 4}, Range::SignedLow, -2, 4));
  CHECK(solves({}, {}, Range::SignedLow, 0, 1));
  CHECK(solves({2, 0}, {3, 1}, Range::Unsigned, 2, 3));
  CHECK(solves({0, 2}, {1, 3}, Range::Unsigned, 2, 3));
  CHECK(solves({half}, {fermat}, Range::Signed, half, fermat));
  CHECK(solves({half + 1}, {fermat}, Range::Signed, -half, fermat));
  check_contradiction({0, 1}, {2, 4});
  CHECK(std::string(sunzi_last_error()) == "congruences 0 and 1 contradict each other");
}

TEST_CASE("remainders by moduli of any size" * doctest::test_suite("long")) {
  Random random;
  for (const Mix mix : {Mix::words, Mix::even, Mix::wild, Mix::one_huge})
    for (const size_t count : {0, 1, 2, 3, 17, 150}) {
      const Integers moduli = random_moduli(random, count, mix);
      mpz_class product = 1;
      for (const mpz_class &m : moduli)
        product *= m;
      const size_t bits = mpz_sizeinbase(product.get_mpz_t(), 2);
      for (const mpz_class &x : Integers{0, -1, product, product - 1, -product / 2, product << 7000,
                                         random.magnitude(bits / 5 + 7000), -random.magnitude(5 * bits)})
        REQUIRE(remainders(x, moduli, some_options(random)) == residues(x, moduli));
    }
}

TEST_CASE("systems with no, few and many common factors" * doctest::test_suite("long")) {
  Random random;
  for (const Mix mix : {Mix::words, Mix::even, Mix::wild, Mix::one_huge})
    for (const size_t count : {1, 2, 5, 6, 40, 130})
      for (const size_t spared : {1, 17, 1000}) {
        Integers moduli = random_moduli(random, count, mix);
        make_coprime(moduli, spared);
        const mpz_class multiple = lcm_of(moduli);
        for (const mpz_class &x : Integers{-1, multiple / 2, random.magnitude(64 * mpz_size(multiple.get_mpz_t()))}) {
          Integers rs = residues(x, moduli);
          rs[count / 2] -= moduli[count / 2] * random.integer(300);
          const Solution found = solve(rs, moduli, Range::Signed, some_options(random));
          REQUIRE(found.lcm == multiple);
          REQUIRE(((found.x - x) % multiple == 0 && 2 * found.x <= multiple && -2 * found.x < multiple));
        }
      }
}

TEST_CASE("a contradiction is named by a pair that has one") {
  Random random;
  for (const Mix mix : {Mix::words, Mix::even, Mix::wild, Mix::one_huge})
    for (const size_t count : {2, 9, 120})
      for (const size_t spared : {1, 1000}) {
        Integers moduli = random_moduli(random, count, mix);
        make_coprime(moduli, spared);
        const size_t i = random.between(0, count - 1), j = (i + random.between(1, count - 1)) % count;
        moduli[i] *= 1009;
        moduli[j] *= 1009;
        Integers rs = residues(random.magnitude(20000), moduli);
        rs[i] += 1;
        check_contradiction(rs, moduli);
      }
}

TEST_CASE("outputs may be inputs") {
  Random random;
  const Integers moduli = random_moduli(random, 30, Mix::even);
  const mpz_class x = -random.magnitude(15000);
  Integers both = moduli, with_x(moduli.size(), x);
  remainders(both, x, both);
  remainders(with_x, with_x[0], moduli);
  CHECK(both == residues(x, moduli));
  CHECK(with_x == both);

  Integers ms = moduli;
  REQUIRE(sunzi_solve(ms[0].get_mpz_t(), both[0].get_mpz_t(), both[0].get_mpz_t(), ms[0].get_mpz_t(), ms.size(),
                      SUNZI_UNSIGNED, nullptr) == SUNZI_OK);
  CHECK((both[0] == lcm_of(moduli) && ms[0] == residue(x, both[0])));
}

TEST_CASE("remainders may overwrite later moduli") {
  const mpz_class x = power_of_two(100) + 5;
  Integers shifted{7, power_of_two(128) + 1, 3, 0};
  remainders({&shifted[1], 3}, x, {shifted.data(), 3});
  CHECK(shifted == Integers{7, 0, x, 0});
}

TEST_CASE("a few long words do not widen the leaves of many short ones" * doctest::test_suite("long")) {
  const Moduli primes = Basis::primes(size_t{64} * 1024, 64).moduli();
  Moduli words(50000, 1);
  std::ranges::copy(primes, words.begin());
  const Integers moduli = integers_of(words);
  const mpz_class x = power_of_two(65000) - 1;
  const size_t before = heap::peak_bytes = bytes_without_scratch();
  CHECK(solve(remainders(x, moduli), moduli).x == x);
  CHECK(heap::peak_bytes - before < 1000 * words.size());
  const Basis basis(words, Options().memory_budget(500 * words.size()));
  CHECK(basis.reconstruct(basis.reduce(x)) == x);
}

TEST_CASE("bad systems are refused") {
  mpz_class x, y;
  Integers rs(3, 9), moduli{5, 0, -3};
  const auto solve_status = [&](mpz_ptr out, mpz_ptr multiple, size_t count, sunzi_range range) {
    return sunzi_solve(out, multiple, rs[0].get_mpz_t(), moduli[0].get_mpz_t(), count, range, nullptr);
  };
  CHECK(invalid(solve_status(x.get_mpz_t(), nullptr, 3, SUNZI_SIGNED), "modulus 1 is 0"));
  CHECK(invalid(solve_status(nullptr, y.get_mpz_t(), 1, SUNZI_SIGNED), "x is a null pointer"));
  CHECK(invalid(solve_status(x.get_mpz_t(), x.get_mpz_t(), 1, SUNZI_SIGNED), "the same integer"));
  const auto no_range = static_cast<sunzi_range>(3); // NOLINT(*CastOutOfRange)
  CHECK(invalid(solve_status(x.get_mpz_t(), nullptr, 1, no_range), "not a range"));
  CHECK(refused(solve_status(x.get_mpz_t(), nullptr, SIZE_MAX, SUNZI_SIGNED), SUNZI_TOO_LARGE, "limit"));
  moduli[1] = 2;
  CHECK(invalid(sunzi_remainders(rs[0].get_mpz_t(), x.get_mpz_t(), moduli[0].get_mpz_t(), 3, nullptr),
                "modulus 2 is negative"));
  CHECK(invalid(sunzi_remainders(nullptr, x.get_mpz_t(), moduli[0].get_mpz_t(), 1, nullptr), "rs is a null pointer"));
  CHECK(invalid(sunzi_remainders(rs[0].get_mpz_t(), x.get_mpz_t(), nullptr, 1, nullptr), "moduli is a null pointer"));
  CHECK(rs == Integers(3, 9));
  CHECK(sunzi_remainders(nullptr, x.get_mpz_t(), nullptr, 0, nullptr) == SUNZI_OK);
  CHECK_THROWS_AS(static_cast<void>(solve(Integers{1}, moduli)), Error);
}

TEST_CASE("a failed allocation leaves the outputs of a one-shot call alone") {
  const Limits limits(5);
  Random random;
  Integers moduli = random_moduli(random, 12, Mix::even), rs(12, 3);
  make_coprime(moduli, 12);
  const mpz_class x = random.magnitude(7000) + power_of_two(7000);
  const size_t before = bytes_without_scratch();
  CHECK(fail_each_allocation(
            [&] { return sunzi_remainders(rs[0].get_mpz_t(), x.get_mpz_t(), moduli[0].get_mpz_t(), 12, nullptr); },
            [&] { REQUIRE(rs == Integers(12, 3)); }) > 5);
  mpz_class found = 4;
  CHECK(fail_each_allocation(
            [&] {
              return sunzi_solve(found.get_mpz_t(), nullptr, rs[0].get_mpz_t(), moduli[0].get_mpz_t(), 12,
                                 SUNZI_UNSIGNED, nullptr);
            },
            [&] { REQUIRE(found == 4); }) > 0);
  CHECK(found == x % lcm_of(moduli));
  CHECK(bytes_without_scratch() == before);
}

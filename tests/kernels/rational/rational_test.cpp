#include "kernels/rational/euclid.hpp"
#include "tests/api/checks.hpp"

#include <numeric>

using namespace sunzi;
using namespace sunzi::tests;

namespace {

struct Convergent {
  mpz_class num, den, quotient;
};

// Euclid's algorithm as in the books: visit(convergent) for each remainder, until it returns true. The last has the
// quotient 0.
template <class Visit> void walk(const mpz_class &u, const mpz_class &m, const Visit &visit) {
  mpz_class r0 = m, r1 = u, t0 = 0, t1 = 1;
  for (mpz_class q; q = r1 != 0 ? mpz_class(r0 / r1) : 0, !visit(Convergent{r1 * sgn(t1), abs(t1), q}) && r1 != 0;) {
    r0 -= q * r1;
    t0 -= q * t1;
    r0.swap(r1);
    t0.swap(t1);
  }
}

std::optional<mpq_class> if_lowest(const Convergent &c) {
  return gcd(c.num, c.den) == 1 ? std::optional(mpq_class(c.num, c.den)) : std::nullopt;
}

void check_unbounded(const mpz_class &u, const mpz_class &m, size_t margin_bits) {
  Convergent best{0, 1, u == 0 ? m : 0};
  walk(u, m, [&](const Convergent &c) {
    best = c.quotient > best.quotient ? c : best;
    return false;
  });
  REQUIRE(rational_reconstruct_unbounded(u, m, margin_bits) ==
          (best.quotient >= power_of_two(margin_bits) ? if_lowest(best) : std::nullopt));
}

void check_bounded(const mpz_class &u, const mpz_class &m, const mpz_class &max_num) {
  const mpz_class max_den = max_num != 0 ? mpz_class((m - 1) / (2 * max_num)) : m;
  Convergent first;
  walk(u, m, [&](const Convergent &c) { return abs((first = c).num) <= max_num; });
  const bool within = first.den <= max_den;
  REQUIRE(rational_reconstruct(u - 3 * m, m, {max_num, max_den}) == (within ? if_lowest(first) : std::nullopt));
  const auto tolerant = rational_reconstruct_tolerant(u, m, {max_num, max_den});
  REQUIRE((tolerant ? within && tolerant->wrong == gcd(first.num, first.den) && tolerant->value * first.den == first.num
                    : !within));
}

// A pair whose quotients are mostly tiny, with some of every length.
std::pair<mpz_class, mpz_class> from_quotients(Random &random, size_t bits) {
  const size_t rarity = size_t{1} << random.between(2, 12);
  mpz_class m = random.between(0, 3) == 0 ? random.magnitude(bits / 3 + 1) + 1 : mpz_class(1), u = 0;
  do {
    u += m * (random.between(0, rarity) == 0 ? random.magnitude(1 + (bits >> random.between(2, 9))) + 2
                                             : mpz_class(u == 0 ? 2 : 1));
    m.swap(u);
  } while (mpz_sizeinbase(m.get_mpz_t(), 2) < bits);
  return {u, m};
}

} // namespace

TEST_CASE("known fractions") {
  CHECK(rational_reconstruct(165, 221) == mpq_class(-3, 4));
  for (const int u : {6, 17, -5})
    CHECK(rational_reconstruct(u, 11) == mpq_class(1, 2));
  CHECK(!rational_reconstruct(5, 7, {1, 2}));
  CHECK(rational_reconstruct(5, 7, {1, 3}) == mpq_class(1, 3));
  CHECK(!rational_reconstruct(5, 10, {2, 2}));
  const mpz_class u = Basis({3, 5, 7, 11}).reconstruct({0, 3, 4, 6});
  CHECK(!rational_reconstruct(u, 1155));
  const TolerantFraction found = rational_reconstruct_tolerant(u, 1155).value_or(TolerantFraction{});
  CHECK((found.value == mpq_class(1, 2) && found.wrong == 3));

  mpq_class q(165, 221);
  CHECK(sunzi_rational_reconstruct(q.get_mpq_t(), q.get_num_mpz_t(), q.get_den_mpz_t(), nullptr, nullptr) == SUNZI_OK);
  CHECK(q == mpq_class(-3, 4));
  CHECK_THROWS_WITH(static_cast<void>(rational_reconstruct(1, 0)), "the modulus is 0");
  CHECK_THROWS_WITH(static_cast<void>(rational_reconstruct(1, 9, {1, -1})), "max_den is negative");
  CHECK_THROWS_AS(static_cast<void>(rational_reconstruct(1, 8, {2, 2})), Error);
  CHECK_THROWS_AS(static_cast<void>(rational_reconstruct(1, 9, {{}, 3})), Error);
}

TEST_CASE("every residue and every pair of bounds for small moduli" * doctest::test_suite("long")) {
  for (int m = 1; m <= 64; ++m)
    for (int u = 0; u < m; ++u) {
      for (int max_num = 0; 2 * max_num < m; ++max_num)
        for (int max_den = 0; max_den <= m && 2 * max_num * max_den < m; ++max_den) {
          std::optional<mpq_class> expected;
          for (int d = 1; d <= max_den; ++d)
            for (int n = -max_num; n <= max_num; ++n)
              if ((n - d * u) % m == 0 && std::gcd(n, d) == 1 && std::gcd(d, m) == 1)
                expected = mpq_class(n, d);
          REQUIRE(rational_reconstruct(u, m, {max_num, max_den}) == expected);
        }
      for (size_t margin_bits = 0; margin_bits < 8; ++margin_bits)
        check_unbounded(u, m, margin_bits);
    }
}

TEST_CASE("moduli of one and two limbs, with any bounds" * doctest::test_suite("medium")) {
  Random random;
  for (size_t round = 0; round < 6000; ++round) {
    const size_t bits = round % 3 == 0 ? random.between(1, 128) : 64 * (round % 3) - random.between(0, 1);
    mpz_class u, m;
    std::tie(u, m) = from_quotients(random, bits);
    if (round % 2 == 0) {
      // At the steps of the default bound, and at the top of two limbs.
      const mpz_class root = random.magnitude((bits - 1) / 2) + 1;
      m = round % 10 == 0 ? mpz_class(power_of_two(bits) - big(round % 4 / 2))
                          : mpz_class(2 * root * root + big(random.between(0, 2)));
      u = round % 4 == 0 ? mpz_class(root % m) : mpz_class(random.magnitude(bits) % m);
    }
    const mpz_class balanced = sqrt((m - 1) / 2), max_num = random.magnitude(random.between(0, 64)) % (m / 2 + 1) % m;
    const mpz_class max_den = max_num != 0 ? mpz_class((m - 1) / (2 * max_num) % power_of_two(64)) : mpz_class(1);
    const auto by_the_book = [&](const mpz_class &num, const mpz_class &den) {
      Convergent first;
      walk(u, m, [&](const Convergent &c) { return abs((first = c).num) <= num; });
      return first.den <= den ? if_lowest(first) : std::nullopt;
    };
    REQUIRE(rational_reconstruct(u, m) == by_the_book(balanced, balanced));
    REQUIRE(rational_reconstruct(u, m, {max_num, max_den}) == by_the_book(max_num, max_den));
  }
}

TEST_CASE("Lehmer's steps and the half-gcd follow Euclid" * doctest::test_suite("long")) {
  Random random;
  for (int round = 0; round < 900; ++round) {
    const size_t bits = random.between(2, round % 100 == 0 ? 50'000 : round % 10 == 0 ? 14'000 : 700);
    auto [u, m] = from_quotients(random, bits);
    if (round % 3 == 0)
      u = random.magnitude(bits) % (m = random.magnitude(bits) + 1);
    INFO("round ", round);
    check_bounded(u, m, random.magnitude(random.between(1, bits)) % ((m + 1) / 2));
    check_bounded(u, m, sqrt((m - 1) / 2));
    check_unbounded(u, m, random.between(0, 1) == 0 ? random.between(0, 12) : random.between(0, 80));
  }
}

TEST_CASE("long gcds, inverses and fractions" * doctest::test_suite("long")) {
  Random random;
  for (int round = 0; round < 12; ++round) {
    const size_t bits = random.between(30'000, 200'000);
    const mpz_class common = round % 3 == 0 ? random.magnitude(bits / 2) + 1 : mpz_class(1);
    const mpz_class m = (random.magnitude(bits) | power_of_two(bits)) * common,
                    a = random.magnitude(bits - bits / 8 * (round % 4)) * common;
    mpz_class r;
    rational::set_gcd(r.get_mpz_t(), a.get_mpz_t(), m.get_mpz_t(), {});
    REQUIRE(r == gcd(a, m));
    mpz_class g;
    rational::set_gcd_and_inverse(g.get_mpz_t(), r.get_mpz_t(), a.get_mpz_t(), m.get_mpz_t(), {});
    REQUIRE((g == gcd(a, m) && r >= 0 && r < m && (r * a - g) % m == 0));

    mpq_class q(random.integer(bits / 2 - 40), random.magnitude(bits / 2 - 40) | 1);
    q.canonicalize();
    mpz_invert(r.get_mpz_t(), q.get_den_mpz_t(), power_of_two(bits).get_mpz_t());
    REQUIRE(rational_reconstruct(r * q.get_num(), power_of_two(bits)) == q);
  }
}

TEST_CASE("a vector gives what its entries do") {
  Random random;
  for (int round = 0; round < 150; ++round) {
    const size_t bits = round == 0 ? 16'000 : random.between(8, 300);
    const mpz_class m = random.magnitude(bits) | power_of_two(bits) | 1, common = random.magnitude(bits / 3) + 1;
    Integers us(random.between(0, 40));
    std::optional<std::vector<mpq_class>> expected(std::in_place);
    for (mpz_class &u : us) {
      const mpz_class den =
          random.between(0, 9) == 0 ? mpz_class(random.magnitude(bits / 2 - 1) + 1) : common * random.between(1, 3);
      u = mpz_invert(u.get_mpz_t(), den.get_mpz_t(), m.get_mpz_t()) != 0 ? u * random.integer(bits / 2 - 1)
                                                                         : mpz_class(0);
      u += round % 4 == 3 && random.between(0, 9) == 0 ? random.magnitude(bits) : mpz_class(0);
      if (const auto q = rational_reconstruct(u, m); q && expected)
        expected->push_back(*q);
      else
        expected.reset();
    }
    REQUIRE(rational_reconstruct_vector(us, m) == expected);
  }
}

TEST_CASE("rationals map to their images, and bad moduli are flagged") {
  Random random;
  for (const size_t n : {0, 1, 2, 7, 200, 400}) {
    Moduli moduli = random.moduli(12, 1, 64);
    moduli.push_back(1);
    const Basis basis(moduli, Options().threads(2));
    std::vector<mpq_class> qs(n);
    for (mpq_class &q : qs) {
      q.get_num() = random.integer(900);
      q.get_den() = (random.magnitude(300) + 1) * (random.between(0, 1) == 0 ? 1 : -1);
    }
    Moduli rows((n + 1) * moduli.size(), 77), expected = rows;
    std::vector<unsigned char> bad(moduli.size());
    for (size_t i = 0; i < moduli.size(); ++i)
      for (size_t k = 0; k < n; ++k) {
        mpz_class r;
        const bool exists = mpz_invert(r.get_mpz_t(), qs[k].get_den_mpz_t(), big(moduli[i]).get_mpz_t()) != 0;
        expected[i * (n + 1) + k] = exists ? mpz_fdiv_ui(mpz_class(r * qs[k].get_num()).get_mpz_t(), moduli[i]) : 0;
        bad[i] |= exists ? 0 : 1;
      }
    REQUIRE(basis.reduce_rationals(rows, n + 1, qs) == bad);
    REQUIRE(rows == expected);
    if (n == 2) {
      qs[1].get_den() = 0;
      CHECK_THROWS_WITH(basis.reduce_rationals(rows, n, qs), "the denominator of rational 1 is 0");
    }
  }
}

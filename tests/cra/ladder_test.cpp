#include "tests/api/checks.hpp"

using namespace sunzi;
using namespace sunzi::tests;

namespace {

void check_holds(Ladder &ladder, const Integers &xs, const mpz_class &product, Range range) {
  const Ladder::Value value = ladder.value(range);
  REQUIRE(value.modulus == product);
  for (size_t k = 0; k < xs.size(); ++k) {
    const mpz_class &x = value.xs[k], twice = 2 * x;
    REQUIRE((x - xs[k]) % product == 0);
    REQUIRE((range == Range::Unsigned ? x >= 0 && x < product
             : range == Range::Signed ? twice > -product && twice <= product
                                      : twice >= -product && twice < product));
  }
}

} // namespace

TEST_CASE("ladders of mixed moduli, merged and read on the way" * doctest::test_suite("long")) {
  Random random;
  for (int round = 0; round < 36; ++round) {
    const size_t longest = round % 12 == 11 ? 60'000 : round % 2 == 0 ? 64 : 1500;
    Integers xs(round % 6 == 4 ? 30 : round % 4);
    for (mpz_class &x : xs)
      x = random.integer(10 * longest + 9000);
    Ladder ladders[2] = {Ladder(xs.size()), Ladder(xs.size())};
    mpz_class products[2] = {1, 1};
    for (size_t step = 0, steps = random.between(0, longest == 64 ? 700 : 40); step < steps; ++step) {
      mpz_class m = random.magnitude(random.between(0, 2) == 0 ? random.between(1, longest) : 63) + 1;
      for (mpz_class g = gcd(m, products[0] * products[1]); g != 1; g = gcd(m, g))
        m /= g;
      const size_t side = random.between(0, 1);
      if (m.fits_ulong_p() && step % 2 == 0) {
        Moduli words(xs.size());
        for (size_t k = 0; k < xs.size(); ++k) {
          words[k] = mpz_fdiv_ui(xs[k].get_mpz_t(), m.get_ui());
          words[k] += (UINT64_MAX - words[k]) / m.get_ui() * m.get_ui();
        }
        ladders[side].insert_words(words, m.get_ui());
      } else {
        ladders[side].insert(xs, m);
      }
      products[side] *= m;
      if (random.between(0, steps / 3) == 0)
        check_holds(ladders[side], xs, products[side], static_cast<Range>(step % 3));
    }
    ladders[0].merge(ladders[1]);
    check_holds(ladders[0], xs, products[0] * products[1], static_cast<Range>(round % 3));
    check_holds(ladders[1], xs, 1, Range::Unsigned);
  }
}

TEST_CASE("a ladder names a shared factor, and keeps what it had") {
  const mpz_class big = power_of_two(100) + 1;
  Ladder ladder, words;
  ladder.insert(5, big);
  CHECK(refused(sunzi_ladder_insert(ladder.get(), big.get_mpz_t(), mpz_class(big * 2).get_mpz_t()), SUNZI_NOT_COPRIME,
                "share"));
  CHECK(invalid(sunzi_ladder_insert(ladder.get(), big.get_mpz_t(), mpz_class(-3).get_mpz_t()), "negative"));
  CHECK(invalid(sunzi_ladder_merge(ladder.get(), ladder.get()), "itself"));
  CHECK(invalid(sunzi_ladder_merge(ladder.get(), Ladder(2).get()), "lengths 1 and 2"));
  check_holds(ladder, {5}, big, Range::Signed);
  words.insert(1, 15);
  words.insert(1, 35);
  CHECK_THROWS_WITH(static_cast<void>(words.value()), "the modulus 15 shares a factor with another");
}

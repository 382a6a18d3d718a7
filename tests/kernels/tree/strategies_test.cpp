#include "tests/reference.hpp"

using namespace sunzi;
using namespace sunzi::tests;

namespace {

bool mentions(const Basis &basis, const std::string &words) {
  return basis.describe().find(words) != std::string::npos;
}

void check_edges_and_random(Random &random, const Basis &basis) {
  INFO(basis.describe());
  const mpz_class product = basis.product();
  Integers xs = random_values(random, basis, 4);
  xs.insert(xs.end(), {0, 1, -1, product - 1, product / 2, product, -(product * product << 6000) + 1});
  check_conversions(basis, xs);
}

} // namespace

TEST_CASE("each forced strategy" * doctest::test_suite("long")) {
  Random random;
  for (const auto &[strategy, words] : {std::pair{Strategy::Plain, "divisions"},
                                        {Strategy::Scaled, "full products"},
                                        {Strategy::Wrapped, "wrapped products"},
                                        {Strategy::Cached, "cached spectra"}})
    for (const auto &[count, leaf] : {std::pair{1, 0}, {2, 1}, {23, 1}, {61, 2}, {200, 7}, {333, 0}}) {
      const Basis basis(random.moduli(count, count % 2 == 0 ? 64 : 1, 64),
                        Options().strategy(strategy).max_leaf_moduli(leaf));
      CHECK(mentions(basis, words));
      check_edges_and_random(random, basis);
    }
}

TEST_CASE("each forced arity, on counts that are not its powers" * doctest::test_suite("long")) {
  Random random;
  for (const size_t arity : {2, 3, 4, 5, 7, 8, 9, 13, 14, 16, 27, 64}) {
    const Basis basis(random.moduli(3 * (arity + 9) + random.between(0, 30), 40, 64),
                      Options().arity(arity).max_leaf_moduli(arity < 16 ? 1 : 2));
    CHECK(mentions(basis, "arity " + std::to_string(arity) + ",") == (arity < 64 || basis.count() >= 128));
    check_edges_and_random(random, basis);
  }
}

TEST_CASE("nodes with many chunks" * doctest::test_suite("long")) {
  Random random;
  for (const size_t arity : {2, 3, 9, 17, 64}) {
    const Basis basis = Basis::primes(64 * 150 * (arity + 7), 64, Options().arity(arity).max_leaf_moduli(150));
    INFO(basis.describe());
    check_conversions(basis, {basis.product() - 1, -random.magnitude(64 * basis.limbs()), basis.product() / 2});
  }
}

TEST_CASE("short and long integers on the planner's tree") {
  Random random;
  const Basis basis = Basis::primes(size_t{50} * 700, 50);
  REQUIRE(mentions(basis, "one integer by the tree"));
  check_conversions(basis, {0, 5, -1, -random.magnitude(500), big(basis.moduli()[7])});
  const size_t bits = 64 * basis.limbs();
  for (const size_t length : {size_t{600}, bits / 2, bits + 64, bits + 640, 2 * bits, 9 * bits})
    check_conversions(basis, {power_of_two(length) - 1, -random.magnitude(length)});
}

#include "tests/reference.hpp"

using namespace sunzi;
using namespace sunzi::tests;

TEST_CASE("random bases of any sizes") {
  Random random;
  for (int round = 0; round < 150; ++round) {
    const auto most_bits = static_cast<unsigned>(random.between(1, 64));
    const auto least_bits = static_cast<unsigned>(round % 2 == 0 ? most_bits : random.between(1, most_bits));
    const Basis basis(random.moduli(random.between(1, 70), least_bits, most_bits));
    check_conversions(basis, random_values(random, basis, random.between(1, 60)));
  }
}

TEST_CASE("trees forced at small sizes") {
  Random random;
  for (const size_t leaf : {1, 2, 3, 7, 20})
    for (const size_t count : {2, 3, 5, 16, 23, 61}) {
      const Basis basis(random.moduli(count, count % 2 == 0 ? 64 : 1, 64), Options().max_leaf_moduli(leaf));
      check_conversions(basis, edge_values(basis));
      check_conversions(basis, random_values(random, basis, 27));
    }
}

TEST_CASE("batches longer than a run") {
  Random random;
  for (const size_t leaf : {0, 4}) {
    const Basis basis(random.moduli(11, 40, 50), Options().max_leaf_moduli(leaf));
    for (const size_t n : {192, 193, 194, 401})
      check_conversions(basis, random_values(random, basis, n));
  }
}

TEST_CASE("every count through the dense range" * doctest::test_suite("long")) {
  Random random;
  for (const unsigned bits : {25, 31, 50, 64})
    for (size_t count = 1; count < 1300; count += count < 70 ? 1 : count / 3) {
      const Basis basis = Basis::primes(count * bits - 1, bits);
      Integers xs = random_values(random, basis, count < 70 ? 25 : 5);
      xs.insert(xs.end(), {1, -1, basis.product() / 2, basis.product() / 2 + 1});
      check_conversions(basis, xs);
    }
}

TEST_CASE("a tree above the dense range" * doctest::test_suite("long")) {
  Random random;
  const Basis basis = Basis::primes(size_t{62} * 5000, 62);
  Integers xs = random_values(random, basis, 2);
  xs.insert(xs.end(), {-1, basis.product() / 2, basis.product() * basis.product() * basis.product() * 999 - 5});
  check_conversions(basis, xs);
}

TEST_CASE("a huge tree, checked at some of its moduli" * doctest::test_suite("long")) {
  Random random;
  const Basis basis = Basis::primes(size_t{64} * 34000, 64);
  const Integers xs{random.magnitude(64 * basis.limbs() - 70), -3, -random.magnitude(100000)};
  Moduli rows(3 * basis.count());
  basis.reduce_batch(rows, 3, xs);
  for (size_t j = 0; j < rows.size(); j += 499)
    REQUIRE(rows[j] == mpz_fdiv_ui(xs[j % 3].get_mpz_t(), basis.moduli()[j / 3]));
  Integers back(3);
  basis.reconstruct_batch(back, rows, 3, Range::Signed);
  CHECK(back == xs);
}

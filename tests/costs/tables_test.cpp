// The tuner may write any values, so the results must not depend on them. Tables at both ends also bring every
// algorithm down to small sizes.
#include "tests/costs/limits.hpp"
#include "tests/matrices.hpp"
#include "tests/reference.hpp"

using namespace sunzi;
using namespace sunzi::tests;

TEST_CASE("conversions are exact under any limits" * doctest::test_suite("medium")) {
  Random random;
  for (const size_t limit : {0, 5, 800}) {
    const Limits limits(limit);
    for (const size_t bits : {60, 300, 3000, 13'000, 45'000})
      for (const Basis &basis : {Basis::primes(bits, 25), Basis::primes(bits, 62), Basis::gentle(bits, 50)})
        check_conversions(basis, random_values(random, basis, 4));
  }
}

TEST_CASE("congruences, fractions, text and determinants are exact under any limits" * doctest::test_suite("medium")) {
  Random random;
  for (const size_t limit : {0, 5, 800}) {
    const Limits limits(limit);
    for (const size_t bits : {1, 64, 200, 1500, 9000}) {
      // They share factors.
      Integers moduli(random.between(1, 12));
      mpz_class all = 1;
      const mpz_class shared = random.magnitude(bits / 2) + 1;
      for (mpz_class &m : moduli)
        all = lcm(all, m = (random.magnitude(random.between(1, bits)) + 1) * (random.between(0, 1) == 0 ? shared : 1));
      const mpz_class x = random.magnitude(12 * bits) % all;
      const Integers residues = remainders(x, moduli);
      for (size_t i = 0; i < moduli.size(); ++i)
        REQUIRE(residues[i] == x % moduli[i]);
      REQUIRE(solve(residues, moduli).x == x);
      REQUIRE(to_decimal(x) == x.get_str());

      mpq_class q(random.integer(bits), random.magnitude(bits) | 1);
      q.canonicalize();
      mpz_class inverse, m = power_of_two(2 * bits + 2);
      mpz_invert(inverse.get_mpz_t(), q.get_den_mpz_t(), m.get_mpz_t());
      REQUIRE(rational_reconstruct(inverse * q.get_num(), m) == q);

      const size_t order = random.between(0, 7);
      const IntegerMatrix a = random_matrix(random, order, order, bits);
      REQUIRE(matrix_det(a.view()) == plain_determinant(a));
    }
  }
}

TEST_CASE("the tier's table has every time that its planners divide by or compare") {
  const costs::Table &t = costs::tuned();
  for (const size_t value :
       {t.limb_product_ps, t.long_product_ps, t.coefficient_product_ps, t.butterfly_ps, t.point_product_ps,
        t.complex_butterfly_ps, t.complex_point_product_ps, t.product.complex_limbs.from, t.leaf_limb_pair_ps,
        t.word_product_ps, t.threads_from_limbs, t.product.ntt_from_limbs, t.square.ntt_from_limbs, t.most_lehmer_limbs,
        t.most_gmp_gcd_limbs})
    CHECK(value != 0);
  CHECK((t.lane_ps[costs::lane::narrow_product] != 0) == has_vectors());
}

// One more modulus in place, against GMP.
#include "tests/api/checks.hpp"
#include "tests/layouts.hpp"

namespace sunzi::tests {
namespace {

// xs are right modulo `modulus`, and become the true values modulo the product.
void check_join(Integers &xs, const Integers &truth, const mpz_class &modulus, uint64_t m, Range range,
                Random &random) {
  const Integers before = xs, expected = all_in_range(truth, modulus * big(m), range);
  Table image(any_form({&m, 1}, random), {&m, 1}, truth);
  image.unreduce(random);
  const size_t changed = join_modulus(xs, modulus, image.laid(), m, range);
  REQUIRE_MESSAGE(xs == expected, modulus.get_str(), " and ", m, ", range ", static_cast<int>(range));
  size_t differences = 0;
  for (size_t k = 0; k < xs.size(); ++k)
    differences += xs[k] != before[k] ? 1 : 0;
  REQUIRE(changed == differences);
}

TEST_CASE("every class joins every small modulus, from inside and outside its range" * doctest::test_suite("medium")) {
  Random random;
  for (const auto &[modulus, m] : {std::pair{1, 1}, {1, 2}, {2, 1}, {1, 5}, {3, 4}, {4, 3}, {5, 3}, {5, 2}, {2, 5}})
    for (const Range range : every_range)
      for (const int shift : {-2, -1, 0, 1}) {
        Integers truth;
        for (int x = 0; x < modulus * m; ++x)
          truth.emplace_back(x);
        Integers xs = all_in_range(truth, modulus, range);
        for (mpz_class &x : xs)
          x += shift * modulus;
        check_join(xs, truth, modulus, m, range, random);
      }
}

TEST_CASE("a vector settles as moduli are joined" * doctest::test_suite("medium")) {
  Random random;
  for (size_t round = 0; round < 24; ++round) {
    const Basis basis(random.moduli(30, round % 2 == 0 ? 1 : 31, round % 4 < 2 ? 31 : 64));
    const Integers truth = mixed_values(random, basis, random.between(0, 40));
    Integers xs(truth.size());
    mpz_class modulus = 1;
    for (const uint64_t m : basis.moduli()) {
      check_join(xs, truth, modulus, m, every_range[round % 3], random);
      modulus *= big(m);
    }
  }
}

TEST_CASE("a modulus that cannot be joined changes nothing") {
  const Integers before{4, -2, 6};
  Integers xs = before;
  const mpz_class modulus = 15, zero = 0;
  const double residues[] = {1, 2, 0.25};
  size_t changed = 77;
  const auto join = [&](const mpz_class &old, uint64_t m, size_t n = 2, sunzi_range range = SUNZI_SIGNED) {
    return sunzi_join_modulus(xs[0].get_mpz_t(), &changed, old.get_mpz_t(), residues,
                              sunzi_layout_of(SUNZI_RESIDUE_DOUBLE, SUNZI_BY_MODULUS, 0), n, m, range);
  };
  CHECK(refused(join(modulus, 35), SUNZI_NOT_COPRIME, "35"));
  CHECK(mpz_class(sunzi_last_factor()) == 5);
  CHECK(invalid(join(modulus, 7, 3), "integer 2"));
  CHECK(invalid(join(modulus, 0), "new modulus is 0"));
  CHECK(invalid(join(zero, 7), "modulus is 0"));
  CHECK(invalid(join(xs[0], 7), "one of the integers"));
  CHECK(invalid(join(modulus, UINT64_MAX - 58), "too large for double"));
  CHECK(invalid(join(modulus, 7, 2, static_cast<sunzi_range>(3)), "not a range"));
  CHECK(xs == before);
  CHECK(changed == 77);
}

} // namespace
} // namespace sunzi::tests

// Prepared moduli of any size, the product of many integers and the prepared divisor, against GMP.
#include "tests/api/checks.hpp"

#include <numeric>

namespace sunzi::tests {
namespace {

mpz_class plain_product(const Integers &xs) {
  return std::accumulate(xs.begin(), xs.end(), mpz_class(1), std::multiplies<mpz_class>());
}

Integers coprime_moduli(Random &random, size_t count, size_t most_bits) {
  Integers moduli;
  for (mpz_class product = 1; moduli.size() < count; product *= moduli.back()) {
    mpz_class m =
        random.magnitude(random.between(0, 3) == 0 ? random.between(0, 64) : random.between(1, most_bits)) + 1;
    while (gcd(m, product) != 1)
      m /= gcd(m, product);
    moduli.push_back(m);
  }
  return moduli;
}

void check_big_basis(const Integers &moduli, bool coprime, const Options &options, Random &random) {
  const BigBasis basis(moduli, options);
  const mpz_class product = plain_product(moduli);
  REQUIRE(basis.product() == product);
  const size_t bits = mpz_sizeinbase(product.get_mpz_t(), 2);
  const Integers xs{0,
                    -1,
                    product,
                    product - 1,
                    -product / 2,
                    product / 2 + 1,
                    random.integer(bits),
                    random.integer(bits / 9),
                    -random.magnitude(bits + 100),
                    random.magnitude(3 * bits + 300)};
  const size_t n = xs.size(), stride = n + 1;
  Integers residues(moduli.size() * stride, -77), expected = residues, back(n, 77);
  for (size_t i = 0; i < moduli.size(); ++i)
    for (size_t k = 0; k < n; ++k)
      expected[i * stride + k] = in_range(xs[k], moduli[i], Range::Unsigned);
  basis.reduce_batch(residues, stride, xs);
  REQUIRE(residues == expected);

  const Integers cofactors = basis.cofactors();
  for (size_t i = 0; i < moduli.size(); ++i)
    REQUIRE(cofactors[i] == product / moduli[i] % moduli[i]);

  for (size_t r = 0; coprime && r < std::size(every_range); ++r) {
    basis.reconstruct_batch(back, residues, stride, every_range[r]);
    for (size_t k = 0; k < n; ++k)
      REQUIRE(back[k] == in_range(xs[k], product, every_range[r]));
    for (size_t j = 0; j < residues.size(); j += 2)
      residues[j] += random.integer(200) * moduli[j / stride];
  }
}

TEST_CASE("a big basis goes both ways, on moduli of mixed sizes" * doctest::test_suite("long")) {
  Random random;
  for (const size_t count : {0, 1, 2, 3, 5, 17, 60, 150})
    for (const size_t bits : {64, 300, 5000}) {
      Integers moduli = coprime_moduli(random, count, bits);
      check_big_basis(moduli, true, Options().threads(1 + count % 2), random);
      moduli.insert(moduli.end(), {6, 1, 6, power_of_two(128)});
      check_big_basis(moduli, false, {}, random);
    }
  for (const Engine engine : {Engine::Ntt, Engine::Complex})
    check_big_basis(coprime_moduli(random, 7, 60000), true, Options().engine(engine).threads(2), random);
}

TEST_CASE("a big basis stays within its budget, or names the size that it needs" * doctest::test_suite("long")) {
  for (const auto &[count, bits] :
       {std::pair<size_t, size_t>{1, 90000}, {3, 64}, {2000, 64}, {900, 100}, {400, 2048}, {20, 30000}}) {
    Integers moduli(count);
    for (size_t i = 0; i < count; ++i)
      moduli[i] = (power_of_two(bits - 1) + big(i) * 4 + 1);
    sunzi_big_basis *none = nullptr;
    REQUIRE(refused(sunzi_big_basis_create(&none, moduli[0].get_mpz_t(), count, Options().memory_budget(1000).get()),
                    SUNZI_TOO_LARGE, "need "));
    const std::string message = sunzi_last_error();
    const size_t needed = std::stoul(message.substr(message.rfind(' ')));
    for (const size_t budget : {needed, 3 * needed}) {
      const auto held = [&] {
        const size_t before = bytes_without_scratch();
        const BigBasis basis(moduli, Options().memory_budget(budget));
        Integers residues = basis.reduce(basis.product() - 1);
        CHECK(residues[0] == moduli[0] - 1);
        mpz_class x;
        const sunzi_status status =
            sunzi_big_reconstruct(x.get_mpz_t(), residues[0].get_mpz_t(), 1, 1, SUNZI_SIGNED, basis.get());
        CHECK((status == SUNZI_NOT_COPRIME || x == -1));
        residues = Integers();
        return bytes_without_scratch() - before;
      };
      held(); // fills the tables that all plans share
      CHECK_MESSAGE(held() <= budget, count, " moduli of ", bits, " bits");
    }
  }
}

TEST_CASE("the product of many integers" * doctest::test_suite("medium")) {
  Random random;
  for (const size_t count : {0, 1, 2, 3, 47, 48, 49, 300})
    for (const size_t bits : {3, 64, 200, 6000}) {
      Integers xs(count);
      for (mpz_class &x : xs)
        x = (random.magnitude(bits - 1) + 1) * (random.between(0, 1) == 0 ? 1 : -1);
      const mpz_class expected = plain_product(xs);
      REQUIRE(product_of(xs, Options().threads(1 + count % 2)) == expected);
      if (count == 0)
        continue;
      REQUIRE(sunzi_product(xs[0].get_mpz_t(), xs[0].get_mpz_t(), count, nullptr) == SUNZI_OK);
      REQUIRE(xs[0] == expected);
      xs.back() = 0;
      REQUIRE(product_of(xs) == 0);
    }
}

TEST_CASE("a prepared divisor gives what mpz_fdiv_qr does" * doctest::test_suite("long")) {
  Random random;
  for (const size_t bits : {1, 64, 65, 3000, 30000, 100000}) {
    const mpz_class d = power_of_two(bits - 1) + random.magnitude(bits - 1);
    const PreparedDivisor divisor(d);
    for (const mpz_class &size : Integers{0, 1, d - 1, d, d * d, d * d - 1, d << 20000, random.magnitude(5 * bits)})
      for (const mpz_class &x : Integers{size, -size}) {
        mpz_class right_q, right_r, q = 7, r = 7;
        mpz_fdiv_qr(right_q.get_mpz_t(), right_r.get_mpz_t(), x.get_mpz_t(), d.get_mpz_t());
        divisor.divide(q, r, x);
        REQUIRE((q == right_q && r == right_r && divisor.remainder(x) == right_r));
        r = x;
        divisor.divide(q, r, r);
        REQUIRE((q == right_q && r == right_r));
        q = x;
        REQUIRE(sunzi_divide(q.get_mpz_t(), nullptr, q.get_mpz_t(), divisor.get()) == SUNZI_OK);
        REQUIRE(q == right_q);
      }
  }
}

} // namespace
} // namespace sunzi::tests

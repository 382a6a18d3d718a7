// Full, cyclic and middle products against GMP.
#include "kernels/mul/prepared.hpp"
#include "kernels/mul/product.hpp"
#include "kernels/mul/schoolbook.hpp"
#include "tests/naturals.hpp"

#include <cfenv>

using namespace sunzi;
using namespace sunzi::tests;

namespace {

size_t size_of(const mpz_class &x) { return limbs_of(x).size; }

// Small as often as large.
size_t some_size(Random &random, size_t most) { return random.between(0, most >> random.between(0, 6)); }

mpz_class product(const mpz_class &a, const mpz_class &b, const sunzi_options &options) {
  return result_of(size_of(a) + size_of(b), [&](mp_limb_t *r) {
    REQUIRE(sunzi_mul(r, limbs_of(a).data, size_of(a), limbs_of(b).data, size_of(b), &options) == SUNZI_OK);
  });
}

// (2^m - 1)(2^n - 1), with no product.
mpz_class product_of_ones(size_t m, size_t n) { return power_of_two(m + n) - power_of_two(m) - power_of_two(n) + 1; }

// The last size of each plan, and the first of the next.
std::vector<size_t> plan_boundaries(size_t most, Use use, const sunzi_options &options) {
  const auto outline = [&](size_t n) {
    const ProductPlan plan = plan_product(n, n, use, options);
    return std::tuple(plan.method, plan.shape.bits, plan.shape.limbs() < 2 * n, plan.block_limbs < n);
  };
  std::vector<size_t> sizes;
  for (size_t n = 1; n < most; ++n)
    if (outline(n) != outline(n + 1))
      sizes.insert(sizes.end(), {n, n + 1});
  return sizes;
}

} // namespace

TEST_CASE("products of any two lengths") {
  Random random;
  for (const sunzi_engine engine : engine_choices()) {
    for (int round = 0; round < 150; ++round) {
      const mpz_class a = natural(random, some_size(random, 2500)), b = natural(random, some_size(random, 800));
      INFO("engine ", engine, ": ", size_of(a), " by ", size_of(b));
      CHECK(((round % 2 == 0 ? product(a, b, {.engine = engine}) : product(b, a, {.engine = engine})) == a * b));
      CHECK((product(b, b, {.engine = engine}) == b * b));
    }
  }
}

TEST_CASE("a product whose transform takes passes between its rows") {
  Random random;
  const mpz_class a = natural(random, 13'000), b = natural(random, 12'000);
  CHECK((product(a, b, {.engine = SUNZI_ENGINE_NTT}) == a * b));
}

TEST_CASE("the schoolbook product at every short length, and at its longest") {
  Random random;
  std::vector<size_t> sizes{most_schoolbook_limbs - 1, most_schoolbook_limbs};
  for (size_t n = 1; n <= 28; ++n)
    sizes.push_back(n);
  const auto schoolbook = [](const mpz_class &a, const mpz_class &b) {
    return result_of(size_of(a) + size_of(b),
                     [&](mp_limb_t *r) { multiply(r, limbs_of(a), limbs_of(b), {Method::schoolbook, {}, 0, 0}, {}); });
  };
  for (const size_t bn : sizes) {
    for (const size_t an : {bn, bn + 1, bn + random.between(2, 30), most_schoolbook_limbs + bn}) {
      INFO(an, " by ", bn);
      const mpz_class a = natural(random, an), b = natural(random, bn);
      CHECK((schoolbook(a, b) == a * b));
      CHECK((schoolbook(all_ones(64 * an), all_ones(64 * bn)) == product_of_ones(64 * an, 64 * bn)));
    }
  }
}

TEST_CASE("all ones at every boundary of the plans" * doctest::test_suite("long")) {
  for (const sunzi_engine engine : engine_choices()) {
    const sunzi_options options{.engine = engine};
    for (const Use use : {Use::once, Use::square, Use::prepared}) {
      for (const size_t n :
           plan_boundaries(use == Use::once && engine == SUNZI_ENGINE_NTT ? 20000 : 2500, use, options)) {
        INFO("engine ", engine, ", ", n, " limbs");
        const mpz_class a = all_ones(64 * n), b = all_ones(64 * n);
        const auto prepared = [&](mp_limb_t *r) { PreparedOperand(limbs_of(b), n, options).multiply(r, limbs_of(a)); };
        CHECK(((use == Use::prepared ? result_of(2 * n, prepared) : product(a, use == Use::once ? b : a, options)) ==
               product_of_ones(64 * n, 64 * n)));
      }
    }
  }
}

TEST_CASE("(2^N - 1)^2 at every size, rounding mode and number of threads" * doctest::test_suite("long")) {
  constexpr int modes[] = {FE_DOWNWARD, FE_UPWARD, FE_TOWARDZERO, FE_TONEAREST};
  size_t turn = 0;
  for (size_t n = 20; n < 200000; n += n / 3) {
    const mpz_class a = all_ones(64 * n), expected = product_of_ones(64 * n, 64 * n);
    // All twelve cases while that is quick, and then a different one at each size.
    for (size_t cases = n < 12000 ? 12 : 1; cases != 0; --cases, ++turn) {
      INFO(n, " limbs, case ", turn % 12);
      REQUIRE(std::fesetround(modes[turn % 4]) == 0);
      const mpz_class square = product(a, a, {.threads = 1 + turn % 3});
      CHECK(std::fegetround() == modes[turn % 4]);
      std::fesetround(FE_TONEAREST);
      CHECK((square == expected));
    }
  }
}

TEST_CASE("a product beyond the caches, modulo a prime" * doctest::test_suite("long")) {
  Random random;
  const mpz_class a = natural(random, 380000), b = natural(random, 350000);
  mpz_class p = natural(random, 1) | power_of_two(62);
  mpz_nextprime(p.get_mpz_t(), p.get_mpz_t());
  CHECK(product(a, b, {.threads = 2, .engine = SUNZI_ENGINE_NTT}) % p == (a % p) * (b % p) % p);
}

TEST_CASE("a prepared operand serves partners of any length, under any budget") {
  Random random;
  for (const sunzi_engine engine : engine_choices()) {
    for (int round = 0; round < 25; ++round) {
      const mpz_class b = -natural(random, some_size(random, 1500));
      const size_t planned = some_size(random, 1500);
      const Prepared prepared(
          mpz_class(b), planned,
          Options().engine(static_cast<Engine>(engine)).memory_budget(round % 5 == 0 ? 20000 : SIZE_MAX));
      for (const size_t an : {planned, planned + 1, planned - planned / 30, 2 * planned, some_size(random, 3000)}) {
        INFO("engine ", engine, ": ", an, " by ", size_of(b), ", planned for ", planned);
        const mpz_class a = natural(random, an);
        CHECK((prepared.mul(a) == a * b));
      }
    }
  }
}

TEST_CASE("products modulo 2^f - 1") {
  Random random;
  std::vector<size_t> exponents{1, 2, 63, 64, 65, 128, 14335, 14336, 16384, 19937, 24576, 44497, 65536};
  while (exponents.size() < 40)
    exponents.push_back(1 + some_size(random, 150000));
  for (const sunzi_engine engine : engine_choices()) {
    const Options options = Options().engine(static_cast<Engine>(engine));
    for (const size_t f : exponents) {
      INFO("engine ", engine, ", f = ", f);
      const mpz_class modulus = all_ones(f), a = random.magnitude(f);
      const auto residue = [&](const mpz_class &x) {
        return x >= 0 ? cyclic_residue(x, f) : cyclic_residue(modulus - cyclic_residue(-x, f), f);
      };
      for (const mpz_class &b : Integers{random.magnitude(f), random.integer(3 * f + 200), 0, -1, modulus})
        CHECK((mulmod_2expm1(a, b, f, options) == residue(a * b)));
      mpz_class x = random.integer(2 * f);
      const mpz_class square = residue(x * x);
      REQUIRE(sunzi_mulmod_2expm1(x.get_mpz_t(), x.get_mpz_t(), x.get_mpz_t(), f, options.get()) == SUNZI_OK);
      CHECK((x == square));
    }
  }
  for (const size_t f : {1, 7, 64, 4095, 4096}) {
    const mpz_class x = natural(random, 500);
    CHECK((mulmod_2expm1(x, 3, f) == 3 * x % all_ones(f)));
  }
  CHECK(mulmod_2expm1(-6, -7, size_t{1} << 36) == 42);
  // The factors of 2^f - 1 multiply to zero, and not to all ones.
  CHECK((mulmod_2expm1(all_ones(32768), power_of_two(32768) + 1, 65536) == 0));
}

TEST_CASE("a middle product is within one unit") {
  Random random;
  for (const sunzi_engine engine : engine_choices()) {
    for (int round = 0; round < 100; ++round) {
      const size_t an = 1 + some_size(random, 2000), bn = random.between(1, an);
      const mpz_class a = round % 4 == 0 ? all_ones(64 * an) : natural(random, an);
      const mpz_class b = round % 8 == 0 ? all_ones(64 * bn) : natural(random, bn);
      const size_t first = round % 3 == 0 ? bn : random.between(0, an + bn), count = random.between(1, an);
      INFO("engine ", engine, ": ", an, " by ", bn, ", ", count, " from ", first);
      const mpz_class middle = result_of(count, [&](mp_limb_t *r) {
        multiply_middle(r, {first, count}, limbs_of(a), limbs_of(b), {.engine = engine});
      });
      CHECK((((middle - (a * b >> 64 * first) + 1) & all_ones(64 * count)) <= 2));
    }
  }
}

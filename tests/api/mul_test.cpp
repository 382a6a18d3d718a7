// Products as a host meets them: refusals, memory, threads and forks.
#include "tests/api/checks.hpp"
#include "tests/api/child.hpp"
#include "tests/naturals.hpp"

#include <cfenv>
#include <thread>

using namespace sunzi;
using namespace sunzi::tests;

TEST_CASE("a product that overlaps an operand is refused, and one that only touches it is not") {
  for (const size_t n : {1, 3, 300}) {
    LimbArray x(6 * n, 3), other(n, 5);
    const Prepared prepared(other, n);
    mp_limb_t *a = x.data() + 2 * n;
    for (mp_limb_t *r : {a, a - 2 * n + 1, a + n - 1}) {
      CHECK(invalid(sunzi_mul(r, a, n, other.data(), n, nullptr), "r overlaps a"));
      CHECK(invalid(sunzi_mul(r, other.data(), n, a, n, nullptr), "r overlaps b"));
      CHECK(invalid(sunzi_mul_prepared(r, a, n, prepared.get()), "r overlaps a"));
    }
    CHECK(x == LimbArray(6 * n, 3));
    for (mp_limb_t *r : {a - 2 * n, a + n}) {
      CHECK(sunzi_mul(r, a, n, other.data(), n, nullptr) == SUNZI_OK);
      CHECK(r[0] == 15);
    }
  }
}

TEST_CASE("lengths past the limit are refused before any operand is read") {
  constexpr size_t most = SUNZI_MAX_PRODUCT_LIMBS;
  const mp_limb_t one = 1;
  const Prepared prepared({&one, 1}, 1);
  sunzi_prepared *out = nullptr;
  using Lengths = std::pair<size_t, size_t>;
  for (const auto &[an, bn] : {Lengths{most, 1}, {1, most}, {SIZE_MAX, 1}, {2, SIZE_MAX}, {1UL << 63, 1UL << 63}}) {
    CHECK(refused(sunzi_mul(nullptr, nullptr, an, nullptr, bn, nullptr), SUNZI_TOO_LARGE, "limit of 2147483648"));
    CHECK(sunzi_prepared_create(&out, nullptr, bn, an, nullptr) == SUNZI_TOO_LARGE);
  }
  CHECK(sunzi_mul_prepared(nullptr, nullptr, most, prepared.get()) == SUNZI_TOO_LARGE);

  mpz_class r = 7;
  mpz_ptr z = r.get_mpz_t();
  CHECK(invalid(sunzi_mulmod_2expm1(z, z, z, 0, nullptr), "f is 0"));
  CHECK(refused(sunzi_mulmod_2expm1(z, z, z, 32 * most + 1, nullptr), SUNZI_TOO_LARGE, "passes the limit"));
  CHECK(r == 7);
}

TEST_CASE("empty operands, leading zeros, null pointers and bad options") {
  LimbArray r(3, 9);
  const LimbArray a{5, 0, 0};
  CHECK(sunzi_mul(nullptr, nullptr, 0, nullptr, 0, nullptr) == SUNZI_OK);
  CHECK(sunzi_mul(r.data(), nullptr, 0, a.data(), 3, nullptr) == SUNZI_OK);
  CHECK(r == LimbArray(3, 0));
  CHECK(sunzi_mul(r.data(), a.data(), 2, a.data(), 1, Options().engine(Engine::Ntt).get()) == SUNZI_OK);
  CHECK(r == LimbArray{25, 0, 0});
  CHECK(invalid(sunzi_mul(nullptr, a.data(), 1, a.data(), 1, nullptr), "r is a null pointer"));
  CHECK(invalid(sunzi_mul(r.data(), a.data(), 1, nullptr, 1, nullptr), "b is a null pointer"));
  CHECK(invalid(sunzi_mul_prepared(r.data(), a.data(), 1, nullptr), "b is a null pointer"));
  CHECK_THROWS_WITH_AS(mul(r, a, a), "3 limbs for a product of 3 and 3", Error);
  CHECK(mul(mpz_class(-3), mpz_class(4)) == -12);
  CHECK(mul(mpz_class(0), mpz_class(-4)) == 0);

  sunzi_options *options = nullptr;
  REQUIRE(sunzi_options_create(&options) == SUNZI_OK);
  // NOLINTNEXTLINE(clang-analyzer-optin.core.EnumCastOutOfRange)
  CHECK(invalid(sunzi_options_set_engine(options, static_cast<sunzi_engine>(4)), "4 is not an engine"));
  CHECK(sunzi_options_set_engine(options, SUNZI_ENGINE_FFTW) == (has_feature("fftw") ? SUNZI_OK : SUNZI_UNAVAILABLE));
  sunzi_options_destroy(options);
}

TEST_CASE("a failed allocation in a product is a status, leaks nothing, and the next call works") {
  Random random;
  for (const sunzi_engine engine : engine_choices()) {
    if (engine == SUNZI_ENGINE_AUTO)
      continue;
    const Options options = Options().engine(static_cast<Engine>(engine));
    for (const size_t an : {760, 6000}) {
      const mpz_class a = natural(random, an), b = natural(random, 760);
      const Limbs x = limbs_of(a), y = limbs_of(b);
      mpz_class residue = 1;
      LimbArray r(x.size + y.size);
      const auto is_product = [&] {
        return result_of(r.size(), [&](mp_limb_t *out) { std::ranges::copy(r, out); }) == a * b;
      };
      const size_t before = bytes_without_scratch();
      const auto nothing_held = [&] { REQUIRE(bytes_without_scratch() == before); };

      CHECK(fail_each_allocation([&] { return sunzi_mul(r.data(), x.data, x.size, y.data, y.size, options.get()); },
                                 nothing_held) > 0);
      CHECK(is_product());
      release_scratch();
      CHECK(fail_each_allocation(
                [&] {
                  return sunzi_mulmod_2expm1(residue.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t(), 50001, options.get());
                },
                [&] { REQUIRE((bytes_without_scratch() == before && residue == 1)); }) > 0);
      CHECK((residue == cyclic_residue(a * b, 50001)));

      sunzi_prepared *prepared = nullptr;
      CHECK(fail_each_allocation([&] { return sunzi_prepared_create(&prepared, y.data, y.size, an, options.get()); },
                                 nothing_held) > 2);
      release_scratch();
      std::ranges::fill(r, 0);
      CHECK(fail_each_allocation([&] { return sunzi_mul_prepared(r.data(), x.data, x.size, prepared); },
                                 release_scratch) > 0);
      CHECK(is_product());
      sunzi_prepared_destroy(prepared);
      nothing_held();
    }
  }
}

TEST_CASE("the scratch of the NTT stays under five times the product" * doctest::test_suite("long")) {
  const Options options = Options().engine(Engine::Ntt);
  for (size_t an = 4000; an < 30000; an += an / 7) {
    for (const size_t bn : {an, an / 3, an / 20}) {
      INFO(an, " by ", bn);
      const LimbArray a(an, 1), b(bn, 1);
      LimbArray r(an + bn);
      const size_t before = heap::peak_bytes = bytes_without_scratch();
      mul(r, a, b, options);
      CHECK(heap::peak_bytes - before < 5 * 8 * r.size());
    }
  }
}

TEST_CASE("a prepared operand obeys the budget") {
  const LimbArray b(3000, 1);
  for (const size_t budget : {0, 100000, 140000, 200000}) {
    const Options options = Options().engine(Engine::Ntt).memory_budget(budget);
    const size_t before = bytes_without_scratch();
    const Prepared prepared(b, b.size(), options);
    CHECK(bytes_without_scratch() - before <= budget + 8 * b.size() + 2000);
  }
}

#if defined(__GLIBC__) && defined(__x86_64__)
TEST_CASE("products do not trip a host's floating-point traps") {
  for (const sunzi_engine engine : engine_choices()) {
    for (const size_t limbs : {60, 500}) {
      const mpz_class a = all_ones(64 * limbs) / 7;
      std::feclearexcept(FE_ALL_EXCEPT);
      feenableexcept(FE_ALL_EXCEPT);
      const mpz_class product = mul(a, a + 1, Options().engine(static_cast<Engine>(engine)));
      fedisableexcept(FE_ALL_EXCEPT);
      CHECK((product == a * (a + 1)));
    }
  }
}
#endif

TEST_CASE("threads share a prepared operand, each with workers of its own" * doctest::test_suite("long")) {
  const mpz_class a = all_ones(64 * 20000) / 7, b = a / 3, expected = a * b;
  const Prepared prepared(b, 20000, Options().threads(0).engine(Engine::Ntt));
  std::atomic<int> right = 0;
  {
    std::vector<std::jthread> threads(3);
    for (std::jthread &thread : threads)
      thread = std::jthread([&] { right += prepared.mul(a) == expected ? 1 : 0; });
  }
  CHECK(right == 3);
}

TEST_CASE("a child goes on after a fork, though its parent has workers" * doctest::test_suite("long")) {
  const mpz_class a = all_ones(64 * 20000) / 7, expected = a * a;
  const Options options = Options().threads(2).engine(Engine::Ntt);
  REQUIRE((mul(a, a, options) == expected));
  CHECK(holds_in_a_child([&] { return mul(a, a, options) == expected; }));
}

#include "tests/api/checks.hpp"

#include <thread>

using namespace sunzi;
using namespace sunzi::tests;

namespace {

sunzi_status failed_creation(const Moduli &moduli) {
  const Basis stale{3};
  auto *out = const_cast<sunzi_basis *>(stale.get());
  const sunzi_status status = sunzi_basis_create(&out, moduli.data(), moduli.size(), nullptr);
  CHECK(out == nullptr);
  return status;
}

} // namespace

TEST_CASE("a zero modulus is named") { CHECK(invalid(failed_creation({3, 5, 0, 7}), "modulus 2 is 0")); }

TEST_CASE("a shared factor is named with its pair") {
  CHECK(refused(failed_creation({15, 4, 35}), SUNZI_NOT_COPRIME, "moduli 0 and 2 (15 and 35) share the factor 5"));
  CHECK(refused(failed_creation({1, 7, 1, 7}), SUNZI_NOT_COPRIME, "moduli 1 and 3 (7 and 7) share the factor 7"));
  CHECK(refused(failed_creation(Moduli(500, 2)), SUNZI_NOT_COPRIME, "moduli 0 and 1 (2 and 2)"));

  Random random;
  for (const size_t count : {10, 100, 3000}) {
    const Basis primes = Basis::primes(40 * count, 40);
    Moduli moduli(primes.moduli().begin(), primes.moduli().end());
    const size_t i = random.between(0, count / 2), j = random.between(i + 1, count - 1);
    moduli[i] *= 12;
    moduli[j] *= 18;
    CHECK(refused(failed_creation(moduli), SUNZI_NOT_COPRIME,
                  "moduli " + std::to_string(i) + " and " + std::to_string(j) + " (" + std::to_string(moduli[i]) +
                      " and " + std::to_string(moduli[j]) + ") share the factor 6"));
  }
}

TEST_CASE("impossible bases") {
  sunzi_basis *out = nullptr;
  const uint64_t three = 3;
  CHECK(invalid(sunzi_basis_create(nullptr, &three, 1, nullptr), "out is a null"));
  CHECK(invalid(sunzi_basis_create(&out, nullptr, 1, nullptr), "moduli is a null"));
  CHECK(refused(sunzi_basis_create(&out, &three, SIZE_MAX, nullptr), SUNZI_TOO_LARGE, "limit"));
  CHECK(invalid(sunzi_basis_create_primes(nullptr, 10, 50, nullptr), "out is a null"));
  for (const unsigned bits : {0, 1, 65})
    CHECK(invalid(sunzi_basis_create_primes(&out, 10, bits, nullptr), "from 2 to 64"));
  CHECK(invalid(sunzi_basis_create_primes(&out, 335, 8, nullptr), "too few primes below 2^8"));
  CHECK(Basis::primes(334, 8).count() == 54);
  CHECK(invalid(sunzi_basis_create_primes(&out, size_t{1} << 30, 28, Options().memory_budget(SIZE_MAX).get()),
                "too few primes"));
  CHECK(refused(sunzi_basis_create_primes(&out, SIZE_MAX, 64, nullptr), SUNZI_TOO_LARGE, "limit"));
}

TEST_CASE("null handles") {
  CHECK(invalid(sunzi_options_create(nullptr), "out is a null"));
  CHECK(invalid(sunzi_options_set_memory_budget(nullptr, 1), "options is a null"));
  CHECK(invalid(sunzi_options_set_max_leaf_moduli(nullptr, 1), "options is a null"));
  CHECK(invalid(sunzi_options_set_strategy(nullptr, SUNZI_STRATEGY_PLAIN), "options is a null"));
  CHECK(invalid(sunzi_options_set_arity(nullptr, 2), "options is a null"));
  CHECK(sunzi_basis_bytes(nullptr) == 0);
  CHECK(sunzi_basis_describe(nullptr, 9, nullptr) == 0);
  CHECK(invalid(sunzi_tier(nullptr), "name is a null"));
  CHECK(sunzi_basis_count(nullptr) == 0);
  CHECK(sunzi_basis_moduli(nullptr) == nullptr);
  CHECK(sunzi_basis_product(nullptr) == nullptr);
  sunzi_basis_destroy(nullptr);
  sunzi_options_destroy(nullptr);
}

TEST_CASE("impossible trees") {
  CHECK_THROWS_WITH(Options().arity(1), "an arity of 1 was asked for; it must be from 2 to 64, or 0");
  CHECK_THROWS_AS(Options().arity(65), Error);
  CHECK_THROWS_WITH(Options().strategy(static_cast<Strategy>(5)), "5 is not a strategy"); // NOLINT(*CastOutOfRange)
}

TEST_CASE("a description is cut to its buffer") {
  const Basis basis{3, 5, 7};
  std::string text(12, '?');
  CHECK(sunzi_basis_describe(text.data(), 9, basis.get()) == basis.describe().size());
  CHECK(text == std::string("3 moduli\0???", 12));
}

TEST_CASE("bad arguments to a conversion write nothing") {
  for (const Basis &owner : {Basis{7}, Basis::primes(150, 50)}) {
    const sunzi_basis *basis = owner.get();
    const size_t limbs = owner.limbs();
    Integers integers(2, 5);
    Moduli residues(8, 9);
    LimbArray magnitudes(8, 9);
    mpz_ptr x = integers[0].get_mpz_t();
    uint64_t *r = residues.data();
    mp_limb_t *m = magnitudes.data();
    const auto no_range = static_cast<sunzi_range>(3); // NOLINT(clang-analyzer-optin.core.EnumCastOutOfRange)

    CHECK(invalid(sunzi_reduce(nullptr, x, basis), "residues is a null"));
    CHECK(invalid(sunzi_reduce(r, nullptr, basis), "x is a null"));
    CHECK(invalid(sunzi_reduce(r, x, nullptr), "basis is a null"));
    CHECK(invalid(sunzi_reconstruct(nullptr, r, SUNZI_SIGNED, basis), "x is a null"));
    CHECK(invalid(sunzi_reconstruct(x, nullptr, SUNZI_SIGNED, basis), "residues is a null"));
    CHECK(invalid(sunzi_reconstruct(x, r, SUNZI_SIGNED, nullptr), "basis is a null"));
    CHECK(invalid(sunzi_reconstruct(x, r, no_range, basis), "3 is not a range"));

    CHECK(invalid(sunzi_reduce_batch(r, 1, x, 2, basis), "stride (1)"));
    CHECK(invalid(sunzi_reduce_batch(r, 2, nullptr, 2, basis), "xs is a null"));
    CHECK(invalid(sunzi_reconstruct_batch(x, r, 1, 2, SUNZI_SIGNED, basis), "stride (1)"));
    CHECK(invalid(sunzi_reduce_limbs(r, 1, m, limbs, nullptr, 2, basis), "stride (1)"));
    CHECK(invalid(sunzi_reduce_limbs(r, 2, nullptr, limbs, nullptr, 2, basis), "xs is a null"));
    CHECK(invalid(sunzi_reconstruct_limbs(m, limbs, nullptr, r, 1, 2, SUNZI_UNSIGNED, basis), "stride (1)"));
    CHECK(invalid(sunzi_reconstruct_limbs(m, limbs - 1, nullptr, r, 2, 2, SUNZI_UNSIGNED, basis), "limbs are too few"));
    CHECK(invalid(sunzi_reconstruct_limbs(m, limbs, nullptr, r, 2, 2, SUNZI_SIGNED, basis), "negative is a null"));
    CHECK(invalid(sunzi_reconstruct_limbs(m, limbs, nullptr, r, 2, 2, no_range, basis), "not a range"));

    CHECK(refused(sunzi_reduce_batch(r, SIZE_MAX / 2, x, 2, basis), SUNZI_TOO_LARGE, "residues cannot"));
    CHECK(refused(sunzi_reduce_limbs(r, 2, m, SIZE_MAX / 2 + 1, nullptr, 2, basis), SUNZI_TOO_LARGE, "xs cannot"));

    CHECK(integers == Integers(2, 5));
    CHECK(residues == Moduli(8, 9));
    CHECK(magnitudes == LimbArray(8, 9));
    check_conversions(owner, integers);
  }
}

TEST_CASE("empty arrays may be null") {
  const Basis basis = Basis::primes(500, 50), none(Moduli{});
  CHECK(sunzi_reduce_batch(nullptr, 0, nullptr, 0, basis.get()) == SUNZI_OK);
  CHECK(sunzi_reconstruct_limbs(nullptr, basis.limbs(), nullptr, nullptr, 0, 0, SUNZI_SIGNED, basis.get()) == SUNZI_OK);
  Moduli residues(30 * basis.count(), 1);
  CHECK(sunzi_reduce_limbs(residues.data(), 30, nullptr, 0, nullptr, 30, basis.get()) == SUNZI_OK);
  CHECK(residues == Moduli(residues.size(), 0));
  Integers xs(200, 4);
  CHECK(sunzi_reconstruct_batch(xs[0].get_mpz_t(), nullptr, 200, 200, SUNZI_SIGNED, none.get()) == SUNZI_OK);
  CHECK(xs == Integers(200, 0));
}

TEST_CASE("each thread has its own last error") {
  CHECK(invalid(failed_creation({0}), "is 0"));
  std::string seen = "unset";
  std::thread([&] {
    seen = sunzi_last_error();
    sunzi_tier(nullptr);
  }).join();
  CHECK(seen.empty());
  CHECK(std::string(sunzi_last_error()) == "modulus 0 is 0");
}

TEST_CASE("the C++ header takes temporaries and lists") {
  const auto &options = Options().max_leaf_moduli(1).memory_budget(size_t{1} << 20);
  CHECK(Basis({3, 5}, options).reconstruct({0, 2}) == 12);
  CHECK(Basis::primes(5, 3).moduli() == Moduli{7, 5});
}

TEST_CASE("a tree far beyond the budget is refused before anything is computed") {
  sunzi_basis *out = nullptr;
  const Moduli moduli(size_t{1} << 19, UINT64_MAX);
  const Options options = Options().memory_budget(1000);
  CHECK(
      refused(sunzi_basis_create(&out, moduli.data(), moduli.size(), options.get()), SUNZI_TOO_LARGE, "need at least"));
}

TEST_CASE("the C++ header checks the lengths that C cannot") {
  const Basis basis{3, 5, 7};
  Integers xs(2);
  Moduli two(2), seven(7), eight(8);
  std::vector<unsigned char> flag(1);
  LimbArray two_limbs(2);
  CHECK_THROWS_WITH_AS(basis.reduce(two, xs[0]), "2 residues for 3 moduli", Error);
  CHECK_THROWS_AS(basis.reconstruct(xs[0], seven), Error);
  CHECK_THROWS_AS(basis.reduce_batch(seven, 3, xs), Error);
  CHECK_NOTHROW(basis.reduce_batch(eight, 3, xs));
  CHECK_THROWS_AS(basis.reconstruct_batch(xs, seven, 3), Error);
  CHECK_THROWS_AS(basis.reduce_limbs(eight, 3, LimbArray(7), 3), Error);
  CHECK_THROWS_AS(basis.reconstruct_limbs(two_limbs, 1, flag, eight, 3), Error);
  CHECK_THROWS_WITH_AS(Basis({6, 9}), "moduli 0 and 1 (6 and 9) share the factor 3", Error);
}

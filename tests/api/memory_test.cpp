#include "costs/crossovers.hpp"
#include "tests/api/checks.hpp"

#include <cstring>
#include <thread>

using namespace sunzi;
using namespace sunzi::tests;

TEST_CASE("a failed allocation is a status, leaks nothing, and the next call works") {
  constexpr size_t n = 5;
  for (const size_t leaf : {0, 30}) {
    Options options;
    options.max_leaf_moduli(leaf);
    Integers xs(n, 12345), back(n, 1);
    Moduli rows(n * 80, 1);
    const size_t before = bytes_without_scratch();

    sunzi_basis *basis = nullptr;
    const auto nothing_held = [&] { REQUIRE((basis == nullptr && bytes_without_scratch() == before)); };
    CHECK(fail_each_allocation([&] { return sunzi_basis_create_primes(&basis, 3990, 50, options.get()); },
                               nothing_held) > 5);
    CHECK(fail_each_allocation([&] { return sunzi_reduce_batch(rows.data(), n, xs[0].get_mpz_t(), n, basis); },
                               [&] { REQUIRE(rows == Moduli(rows.size(), 1)); }) > 0);
    CHECK(fail_each_allocation(
              [&] { return sunzi_reconstruct_batch(back[0].get_mpz_t(), rows.data(), n, n, SUNZI_SIGNED, basis); },
              [&] { REQUIRE(back == Integers(n, 1)); }) > 0);
    CHECK(back == xs);
    sunzi_basis_destroy(basis);
    CHECK(bytes_without_scratch() == before);
  }
}

TEST_CASE("tables obey the budget, down to the size that a refusal names") {
  const Basis roomy = Basis::primes(20000, 50);
  size_t least = 0;
  try {
    const Basis refused(roomy.moduli(), Options().memory_budget(1000));
  } catch (const Error &error) {
    CHECK(error.status() == SUNZI_TOO_LARGE);
    least = std::stoul(std::strrchr(error.what(), ' '));
  }
  REQUIRE(least > 1000);
  CHECK_THROWS_AS(Basis(roomy.moduli(), Options().memory_budget(least - 1)), Error);
  for (size_t budget = least; budget < 40 * least; budget += budget / 2) {
    const size_t before = bytes_without_scratch();
    const Basis basis(roomy.moduli(), Options().memory_budget(budget));
    check_conversions(basis, {-1, basis.product() / 3, 7});
    CHECK(bytes_without_scratch() - before <= budget);
  }
}

TEST_CASE("a basis builds the tables of a direction only when it is used, and counts them") {
  const Moduli moduli = Basis::primes(size_t{50} * 3000, 50).moduli(), ones(moduli.size(), 1);
  const auto bytes_after = [&](bool reducing, bool reconstructing) {
    const size_t before = bytes_without_scratch();
    const Basis basis(moduli);
    CHECK((!reducing || basis.reduce(1) == ones));
    CHECK((!reconstructing || basis.reconstruct(ones) == 1));
    const size_t held = bytes_without_scratch() - before;
    CHECK(held <= basis.bytes());
    CHECK(basis.bytes() < held + held / 8);
    return held;
  };
  const size_t neither = bytes_after(false, false), both = bytes_after(true, true);
  for (const size_t one : {bytes_after(true, false), bytes_after(false, true)})
    CHECK((neither < one && one < both));
}

TEST_CASE("a long basis builds no tree until its calls have paid for one" * doctest::test_suite("long")) {
  Random random;
  for (const Moduli &moduli : {Basis::primes(size_t{50} * 22000, 50).moduli(), Basis::gentle(1000000, 50).moduli()}) {
    const Basis basis(moduli), prepared(moduli);
    const size_t bare = prepared.bytes();
    prepared.prepare(SUNZI_REDUCE_ONE | SUNZI_RECONSTRUCT_ONE);
    const size_t ready = prepared.bytes();
    CHECK(ready > 4 * bare);
    for (int call = 0; call < 30 && basis.bytes() < ready; ++call) {
      const mpz_class x = (call % 2 == 0 ? -1 : 1) * random.magnitude(call == 1 ? 100 : 64 * basis.limbs() - 66);
      const Moduli residues = basis.reduce(x);
      CHECK(residues == prepared.reduce(x));
      const Integers last = integers_of(Moduli{residues.back(), moduli.back()});
      CHECK(mpz_class((x - last[0]) % last[1]) == 0);
      CHECK((basis.reconstruct(residues, Range::Signed) == x));
      CHECK((call != 0 || basis.bytes() < ready / 3));
    }
    CHECK(basis.bytes() == ready);
    CHECK(prepared.bytes() == ready);
  }
}

TEST_CASE("a short batch passes through a long basis too, and a failed allocation leaves its integers alone" *
          doctest::test_suite("long")) {
  Random random;
  const Basis basis = Basis::primes(size_t{64} * costs::least_passing_limbs, 62, Options().threads(2));
  const Integers xs{-1, random.integer(size_t{3} * 64 * basis.limbs()), basis.product() / 3};
  const size_t bare = basis.bytes(), stride = xs.size() + 1;
  Moduli rows(stride * basis.count());
  Integers back(xs.size());
  basis.reduce_batch(rows, stride, xs);
  basis.reconstruct_batch(back, rows, stride);
  CHECK(basis.bytes() == bare);
  for (size_t k = 0; k < xs.size(); ++k)
    CHECK((back[k] >= 0 && back[k] < basis.product() && (back[k] - xs[k]) % basis.product() == 0));

  mpz_class x = 5;
  const Basis fresh(basis.moduli());
  const Moduli ones(fresh.count(), 1);
  CHECK(fail_each_allocation([&] { return sunzi_reconstruct(x.get_mpz_t(), ones.data(), SUNZI_SIGNED, fresh.get()); },
                             [&] { REQUIRE(x == 5); }) > 0);
  CHECK(x == 1);
}

TEST_CASE("a prepared basis has the tables of those calls, and adds none for them") {
  for (const size_t count : {0, 1, 5, 300, 1200}) {
    const Moduli all = Basis::primes(size_t{50} * 1200, 50).moduli(),
                 moduli(all.begin(), all.begin() + static_cast<std::ptrdiff_t>(count));
    const Basis basis(moduli);
    const size_t bare = basis.bytes();
    basis.prepare(0);
    CHECK(basis.bytes() == bare);
    basis.prepare();
    const size_t ready = basis.bytes();
    check_conversions(basis, {-1, basis.product() / 3, 7, basis.product() / 2});
    CHECK(basis.bytes() == ready);
    CHECK(invalid(sunzi_basis_prepare(basis.get(), 16), "unknown flag"));
  }
  CHECK(invalid(sunzi_basis_prepare(nullptr, SUNZI_EVERY_USE), "basis is a null pointer"));
}

TEST_CASE("scratch is kept between calls, and freed on request or with its thread") {
  constexpr size_t n = 30;
  const Basis basis = Basis::primes(5000, 50, Options().max_leaf_moduli(60));
  Integers xs(n, 99);
  Moduli rows(n * basis.count());
  const auto round_trip = [&] {
    basis.reduce_batch(rows, n, xs);
    basis.reconstruct_batch(xs, rows, n);
  };
  round_trip();
  const size_t allocated = heap::allocations, with_scratch = heap::live_bytes;
  round_trip();
  CHECK(heap::allocations == allocated);
  const size_t without = bytes_without_scratch();
  CHECK(without < with_scratch);
  std::thread(round_trip).join();
  CHECK(heap::live_bytes == without);
}

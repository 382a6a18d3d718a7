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

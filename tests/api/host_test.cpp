// What a host may do around us.
#include "tests/api/checks.hpp"
#include "tests/api/child.hpp"

#include <atomic>
#include <cfenv>
#include <thread>

using namespace sunzi;
using namespace sunzi::tests;

namespace {

// Shows the mode that arithmetic really uses, which fegetround may not.
std::pair<double, double> tenths() {
  const volatile double one = 1, minus_one = -1, ten = 10;
  const volatile double up = one / ten, down = minus_one / ten;
  return {up, down};
}

} // namespace

TEST_CASE("results do not depend on the rounding mode, which is left as found") {
  Random random;
  for (const int mode : {FE_DOWNWARD, FE_UPWARD, FE_TOWARDZERO, FE_TONEAREST}) {
    REQUIRE(std::fesetround(mode) == 0);
    const auto before = tenths();
    for (const unsigned bits : {25, 50, 64}) {
      const Basis basis(random.moduli(40, bits, bits));
      check_conversions(basis, edge_values(basis));
      check_conversions(basis, random_values(random, basis, 30));
    }
    CHECK(tenths() == before);
  }
}

#if defined(__GLIBC__) && defined(__x86_64__)
TEST_CASE("a host that traps inexact results is not interrupted") {
  std::feclearexcept(FE_ALL_EXCEPT);
  feenableexcept(FE_ALL_EXCEPT);
  const bool right = round_trips(Basis::primes(2000, 50), 30) && round_trips(Basis::primes(2000, 62), 1);
  fedisableexcept(FE_ALL_EXCEPT);
  CHECK(right);
}
#endif

TEST_CASE("a child goes on after a fork") {
  const Basis basis = Basis::primes(3000, 50);
  REQUIRE(round_trips(basis, 1));
  CHECK(holds_in_a_child([&] { return round_trips(basis, 1) && round_trips(basis, 30); }));
}

TEST_CASE("the headers and the library agree on the version") {
  CHECK(version().starts_with(std::to_string(SUNZI_VERSION_MAJOR) + "." + std::to_string(SUNZI_VERSION_MINOR) + "."));
}

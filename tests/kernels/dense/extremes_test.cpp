#include "tests/kernels/dense/extremes.hpp"

#include "tests/reference.hpp"

using namespace sunzi;

// The portable kernels carry in full, and have no bound to pass.
size_t portable::inexact_extreme_sums(uint64_t /*m*/) { return 0; }

TEST_CASE("the longest sums of the largest terms are exact") {
  if (active_tier() == Tier::portable)
    return;
  const auto &inexact = SUNZI_ACTIVE(inexact_extreme_sums);
  tests::Random random;
  for (unsigned bits = 1; bits <= 64; ++bits) {
    const uint64_t top = UINT64_MAX >> (64 - bits);
    for (const uint64_t m : {top, top / 2 + 1, top - top / 64, random.moduli(1, bits, bits)[0]})
      REQUIRE_MESSAGE(inexact(m) == 0, "modulus ", m);
  }
}

#include "tests/kernels/dense/extremes.hpp"

#include "simd/tier.hpp"
#include "tests/reference.hpp"

using namespace sunzi;

TEST_CASE("the longest sums of the largest terms are exact") {
  const Tier tier = active_tier();
  if (tier == Tier::portable)
    return;
  const auto inexact = tier == Tier::avx2     ? avx2::inexact_extreme_sums
                       : tier == Tier::avx512 ? avx512::inexact_extreme_sums
                                              : avx512ifma::inexact_extreme_sums;
  tests::Random random;
  for (unsigned bits = 1; bits <= 64; ++bits) {
    const uint64_t top = UINT64_MAX >> (64 - bits);
    for (const uint64_t m : {top, top / 2 + 1, top - top / 64, random.moduli(1, bits, bits)[0]})
      REQUIRE_MESSAGE(inexact(m) == 0, "modulus ", m);
  }
}

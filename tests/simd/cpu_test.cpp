#include "simd/tier.hpp"

#include <doctest/doctest.h>

#include <initializer_list>

using namespace sunzi;

TEST_CASE("a tier needs each of its features, and the system's support for its registers") {
  constexpr X86Features all{~0U, ~0U, ~0U};
  const auto without = [&](unsigned X86Features::*field, unsigned bit) {
    X86Features cpu = all;
    cpu.*field &= ~(1U << bit);
    return tier_for(cpu);
  };
  CHECK(tier_for(all) == Tier::avx512ifma);
  CHECK(tier_for({}) == Tier::portable);
  CHECK(without(&X86Features::leaf_7_ebx, 21) == Tier::avx512);
  for (const unsigned bit : {16, 17, 28, 30})
    CHECK(without(&X86Features::leaf_7_ebx, bit) == Tier::avx2);
  for (const unsigned bit : {5, 6, 7})
    CHECK(without(&X86Features::xcr0, bit) == Tier::avx2);
  for (const unsigned bit : {12, 27, 28})
    CHECK(without(&X86Features::leaf_1_ecx, bit) == Tier::portable);
  for (const unsigned bit : {5, 8})
    CHECK(without(&X86Features::leaf_7_ebx, bit) == Tier::portable);
  for (const unsigned bit : {1, 2})
    CHECK(without(&X86Features::xcr0, bit) == Tier::portable);
}

// Miller and Rabin's test with a number in each lane, for those who draw many primes at random.
#pragma once

#include "simd/tier.hpp"
#include "support/primes.hpp"

SUNZI_IN_EACH_TIER(extern const StrongTest strong_test)

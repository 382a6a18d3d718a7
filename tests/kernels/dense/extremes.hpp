// No real table has all its entries at their largest, so the bounds of each arithmetic are tested on made-up ones.
#pragma once

#include "simd/tier.hpp"

#include <cstddef>
#include <cstdint>

// The number of longest sums of extreme terms, modulo m, that differ from the term times its count.
SUNZI_IN_EACH_TIER(size_t inexact_extreme_sums(uint64_t m))

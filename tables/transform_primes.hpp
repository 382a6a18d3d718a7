// Written by tables/find_transform_primes.cpp.
#pragma once

#include "support/word.hpp"

namespace sunzi {

// The four largest primes below 2^50 that have these roots, and a reciprocal that a double holds well.
struct TransformPrimes {
  unsigned twos;
  struct {
    Word p;
    Word root_of_unity; // of order 3 * 2^twos
    Word root_of_two;   // of that degree, or 0 if none was asked for
  } members[4];
};

constexpr TransformPrimes plain_primes{
    32,
    {
        {0x3ffc000000001, 0x321248091b62d, 0x0000000000000},
        {0x3fecd00000001, 0x18293cd6095ef, 0x0000000000000},
        {0x3fde600000001, 0x372f85761ccef, 0x0000000000000},
        {0x3fd9800000001, 0x266fd8d38d931, 0x0000000000000},
    },
};

constexpr TransformPrimes weighted_primes{
    20,
    {
        {0x3bcf172900001, 0x34c5799caeb88, 0x142113bc7ef1c},
        {0x38d53ae700001, 0x2f830856e5480, 0x2382b943d7f9b},
        {0x362b7eb300001, 0x171111a72864a, 0x0d99040a32bbc},
        {0x35960a2d00001, 0x1e2baecef17d2, 0x2d42cdfb28a8b},
    },
};

} // namespace sunzi

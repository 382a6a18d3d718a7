// Checks the conversions against GMP's plain division, which shares no code with them.
#pragma once

#include "tests/random.hpp"

#include <doctest/doctest.h>
#include <sunzi/sunzi.hpp>

namespace sunzi::tests {

using Integers = std::vector<mpz_class>;

inline Integers integers_of(Span<const uint64_t> words) {
  Integers xs;
  for (const uint64_t word : words)
    xs.push_back(big(word));
  return xs;
}

inline mpz_class power_of_two(size_t exponent) { return mpz_class(1) << exponent; }

constexpr Range every_range[] = {Range::Unsigned, Range::Signed, Range::SignedLow};
mpz_class in_range(const mpz_class &x, const mpz_class &product, Range range);

// As the calls on limbs take integers.
LimbArray magnitudes_of(const Integers &xs, size_t limbs);
std::vector<unsigned char> signs_of(const Integers &xs);

// Zero, the ends of every range, their neighbours, and values far beyond M.
Integers edge_values(const Basis &basis);
Integers random_values(Random &random, const Basis &basis, size_t n);

// Takes xs through every entry point and every range. Buffers have gaps and guard words, which must stay intact.
void check_conversions(const Basis &basis, const Integers &xs);

// If set, that also checks a basis of the same moduli with these options.
inline const Options *twin_options = nullptr;

} // namespace sunzi::tests

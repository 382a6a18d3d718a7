// Moduli that are each the product of four primes, so small that a residue modulo one of them fits a quarter of a word.
#pragma once

#include "support/word.hpp"

#include <vector>

namespace sunzi::matrix {

// The most that lets a tile add up a whole slice before it reduces; quarters.hpp has the bound.
constexpr Word largest_quarter_prime = 5659;

struct QuarterModulus {
  Word m;
  uint16_t primes[4], inverses[4]; // of m/p, modulo each p
};

// How many of the moduli, from the largest down, have a product of at least 2^capacity_bits; 0 if they run out.
size_t quarter_moduli_for(size_t capacity_bits);

// The largest ones.
std::vector<Word> quarter_moduli(size_t count);

// m is one of them.
const QuarterModulus &quarter_modulus(Word m);

} // namespace sunzi::matrix

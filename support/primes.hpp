// Word-size primes.
#pragma once

#include "support/word.hpp"

#include <vector>

namespace sunzi {

// Deterministic.
bool is_prime(Word n);

// The primes below 2^modulus_bits, largest first, until their product reaches 2^capacity_bits. modulus_bits is in
// [2, 64]. They follow the given moduli, which count towards the product, and divide none. Fails if they run out.
std::vector<Word> primes_for_capacity(size_t capacity_bits, unsigned modulus_bits, std::vector<Word> moduli = {});

} // namespace sunzi

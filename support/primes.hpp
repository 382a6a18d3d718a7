// Word-size primes.
#pragma once

#include "support/word.hpp"

#include <functional>
#include <span>
#include <vector>

namespace sunzi {

// Deterministic.
bool is_prime(Word n);

constexpr size_t sieved_together = 128;

// Moves to the front those of `count` odd numbers, from 5 up to 2^strong_test_bits, that divide the base or are strong
// probable primes to it, and returns their number. It may use the room of sieved_together.
using StrongTest = size_t (*)(Word *numbers, size_t count, Word base);
constexpr unsigned strong_test_bits = 50;

// Moves the primes to the front, in their order, and returns their number. It is several times as fast as one by one,
// and faster still with a test in vectors, which may be null.
size_t keep_primes(std::span<Word, sieved_together> numbers, StrongTest in_vectors);

// The primes below 2^bits, largest first, for bits in [2, 64]. The process remembers the first ones of each size, since
// finding a prime takes as long as a small matrix's work modulo it.
class DescendingPrimes {
public:
  static constexpr size_t remembered = 1024;

  explicit DescendingPrimes(unsigned bits) : bits_(bits), below_(~Word{0} >> (64 - bits)) {}

  // 0 once there are no more.
  Word next();

private:
  Word next_sieved();

  unsigned bits_;
  Word below_; // the next is at most this
  size_t count_ = 0;
  std::vector<Word> sieved_; // in ascending order
};

// The primes below 2^modulus_bits, largest first, until their product reaches 2^capacity_bits. modulus_bits is in
// [2, 64]. They follow the given moduli, which count towards the product, and divide none. Fails if they run out.
std::vector<Word> primes_for_capacity(size_t capacity_bits, unsigned modulus_bits, std::vector<Word> moduli = {});
// The same, one at a time, so long as `take` returns true. With no moduli given, it fails before the first or not at
// all.
void list_primes(size_t capacity_bits, unsigned modulus_bits, std::span<const Word> moduli,
                 const std::function<bool(Word)> &take);

} // namespace sunzi

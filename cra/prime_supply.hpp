// Where a builder's primes come from.
#pragma once

#include "support/primes.hpp"

#include <sunzi/builder.h>

namespace sunzi::cra {

// Word `index` of the stream that a seed gives: Steele, Lea and Flood's SplitMix64.
constexpr Word random_word(Word seed, Word index) {
  Word z = seed + (index + 1) * 0x9e3779b97f4a7c15;
  z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
  z = (z ^ z >> 27) * 0x94d049bb133111eb;
  return z ^ z >> 31;
}

struct Draw {
  Word prime = 0; // 0 if there are no more
  Word pool = 1;  // it was one of so many equally likely ones, at least
};

class PrimeSupply {
public:
  // Takes a seed from the system.
  PrimeSupply();

  void set_modulus_bits(unsigned bits);
  void set_seed(Word seed);
  void set_source(sunzi_prime_source source, void *context);

  [[nodiscard]] unsigned modulus_bits() const { return bits_; }
  [[nodiscard]] bool is_own() const { return source_ == nullptr; }
  [[nodiscard]] Word seed() const { return seed_; }

  // It may repeat a prime. Once `taken` is half of the pool, the draws are no longer random.
  Draw draw(bool at_random, size_t taken);

private:
  Word draw_at_random();

  sunzi_prime_source source_ = nullptr;
  void *context_ = nullptr;
  unsigned bits_ = 0;
  Word seed_ = 0, draws_ = 0;
  DescendingPrimes descending_{2};
  Word drawn_[sieved_together] = {}; // primes that wait for their turn
  size_t next_drawn_ = 0, drawn_count_ = 0;
};

} // namespace sunzi::cra

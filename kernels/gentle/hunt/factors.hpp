// Finishes what the sieve began: factors both halves completely, or finds a prime that rules the epsilon out.
#pragma once

#include "kernels/gentle/hunt/bins.hpp"
#include "kernels/gentle/hunt/sieve.hpp"
#include "support/mpz.hpp"

namespace sunzi::gentle {

struct Smoothness {
  unsigned half_bits;
  Word least_prime, largest_power;
  size_t most_primes; // with repeats
  Word sieve_bound;   // every prime below it has been tried
};

class Factoring {
public:
  explicit Factoring(const Smoothness &wanted) : wanted_(wanted) {}

  // Whether both halves of the segment's i-th epsilon are smooth. If so, powers() has their product's prime powers.
  bool run(const Segment &segment, size_t i);
  [[nodiscard]] const std::vector<PrimePower> &powers() const { return powers_; }

private:
  struct Composite {
    Integer value;
    unsigned half;
    Word curves, effort;
  };

  // These return false once the epsilon is ruled out.
  bool add_prime(Word p, unsigned half);
  bool add_rough(mpz_srcptr n, unsigned half, Word curves, Word effort);
  bool split_composites();

  const Smoothness &wanted_;
  std::vector<PrimePower> powers_;
  std::vector<Composite> composites_;
  size_t primes_ = 0; // at least
  Integer rough_[2], factor_;
};

} // namespace sunzi::gentle

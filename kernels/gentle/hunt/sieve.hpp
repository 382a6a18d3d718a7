// Finds the small prime factors of both halves, 2^h - epsilon and 2^h + epsilon, over a segment of epsilons.
#pragma once

#include "support/word.hpp"

#include <vector>

namespace sunzi::gentle {

// Those epsilons of a segment where no barred prime divides either half.
class Segment {
public:
  [[nodiscard]] size_t size() const { return epsilons_.size(); }
  [[nodiscard]] Word epsilon(size_t i) const { return epsilons_[i]; }

  // Side 0 is the lower half.
  template <class Visit> void for_each_prime(size_t i, size_t side, const Visit &visit) const {
    for (uint32_t link = heads_[2 * i + side]; link != 0; link = links_[link - 1].next)
      visit(links_[link - 1].prime);
  }

private:
  friend class Sieve;
  struct Link {
    uint32_t prime, next; // positions count from 1
  };

  std::vector<Word> epsilons_;
  std::vector<uint32_t> heads_;
  std::vector<Link> links_;
};

class Sieve {
public:
  // By the primes below `bound`, which is at most 2^31. Those below `least_prime` are barred.
  Sieve(unsigned half_bits, uint32_t bound, Word least_prime);

  [[nodiscard]] Word bound() const { return bound_; }
  [[nodiscard]] Segment segment(Word first, uint32_t count) const;

private:
  struct Prime {
    uint32_t p, root; // 2^h mod p
  };

  Word bound_, least_prime_;
  std::vector<Prime> primes_;
};

} // namespace sunzi::gentle

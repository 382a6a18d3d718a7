// A prime divides 2^h - epsilon, or 2^h + epsilon, for one class of epsilons, so it is found by stepping.
#include "kernels/gentle/hunt/sieve.hpp"

#include <algorithm>
#include <span>

namespace sunzi::gentle {

Sieve::Sieve(unsigned half_bits, uint32_t bound, Word least_prime) : bound_(bound), least_prime_(least_prime) {
  const auto add = [&](uint32_t p) {
    Word root = (Word{1} << half_bits % 32) % p;
    for (unsigned step = 0; step < half_bits / 32; ++step)
      root = (root << 32) % p;
    primes_.push_back({p, static_cast<uint32_t>(root)});
  };
  if (bound > 2)
    add(2);
  std::vector<bool> odd_composite(bound / 2);
  for (uint32_t p = 3; p < bound; p += 2)
    if (!odd_composite[p / 2]) {
      add(p);
      for (Word j = Word{p} * p / 2; j < odd_composite.size(); j += p)
        odd_composite[j] = true;
    }
}

Segment Sieve::segment(Word first, uint32_t count) const {
  const auto sweep = [=](std::span<const Prime> primes, const auto &visit) {
    for (const auto [p, root] : primes) {
      const auto behind = static_cast<uint32_t>(first % p);
      for (uint32_t side = 0; side < 2; ++side) {
        const uint32_t start = (side == 0 ? root : p - root) + (p - behind);
        for (uint32_t i = start - (start >= 2 * p ? 2 * p : start >= p ? p : 0); i < count; i += p)
          visit(i, side, p);
      }
    }
  };
  const auto allowed = std::ranges::partition_point(primes_, [&](const Prime &a) { return a.p < least_prime_; });

  constexpr uint32_t barred = UINT32_MAX;
  std::vector<uint32_t> places(count);
  sweep({primes_.begin(), allowed}, [&](uint32_t i, uint32_t, uint32_t) { places[i] = barred; });
  Segment segment;
  for (uint32_t i = 0; i < count; ++i)
    if (places[i] != barred) {
      places[i] = static_cast<uint32_t>(segment.size());
      segment.epsilons_.push_back(first + i);
    }

  segment.heads_.resize(2 * segment.size());
  sweep({allowed, primes_.end()}, [&](uint32_t i, uint32_t side, uint32_t p) {
    if (places[i] == barred)
      return;
    uint32_t &head = segment.heads_[2 * places[i] + side];
    segment.links_.push_back({p, head});
    head = static_cast<uint32_t>(segment.links_.size());
  });
  return segment;
}

} // namespace sunzi::gentle

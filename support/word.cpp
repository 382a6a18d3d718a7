#include "support/word.hpp"

#include <utility>

namespace sunzi {

// Euclid's algorithm on magnitudes: the cofactors alternate in sign, and none exceeds m.
uint64_t inverse_mod(uint64_t a, uint64_t m) {
  assert(a < m);
  if (m == 1)
    return 0;
  uint64_t previous = m, previous_cofactor = 0, cofactor = 1;
  bool negative = false;
  while (a > 1) {
    // Half-word division is much the faster on older CPUs.
    const uint64_t q = previous >> 32 ? previous / a : static_cast<uint32_t>(previous) / static_cast<uint32_t>(a);
    previous = std::exchange(a, previous - q * a);
    previous_cofactor = std::exchange(cofactor, previous_cofactor + q * cofactor);
    negative = !negative;
  }
  if (a == 0)
    return m;
  return negative ? m - cofactor : cofactor;
}

} // namespace sunzi

// Seeded inputs that aim at edges.
#pragma once

#include <gmpxx.h>
#include <sunzi/core.h>

#include <cstdint>
#include <string_view>
#include <vector>

namespace sunzi::tests {

using Moduli = std::vector<uint64_t>;
// On macOS a limb is not a uint64_t, and mpz_class takes only the first.
using LimbArray = std::vector<mp_limb_t>;
inline mpz_class big(uint64_t word) { return static_cast<unsigned long>(word); }

// For doctest::skip, which asks before main has checked SUNZI_ISA.
inline bool has_vectors() {
  const char *tier = nullptr;
  return sunzi_tier(&tier) == SUNZI_OK && std::string_view(tier) != "portable";
}

// SUNZI_TEST_SEED, or a fixed one.
uint64_t seed();

class Random {
public:
  Random();
  ~Random();
  Random(const Random &) = delete;
  Random &operator=(const Random &) = delete;

  // In [low, high].
  size_t between(size_t low, size_t high);
  // Below 2^bits: either uniform, or long runs of ones and zeros.
  mpz_class magnitude(size_t bits);
  // Of either sign, and any length up to that.
  mpz_class integer(size_t most_bits);
  // Pairwise coprime, composite and even ones among them, with lengths in the range. Fewer, if they run out.
  Moduli moduli(size_t count, unsigned least_bits, unsigned most_bits);

private:
  gmp_randstate_t state_;
};

} // namespace sunzi::tests

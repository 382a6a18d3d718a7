#include "tests/random.hpp"

#include <cstdlib>

namespace sunzi::tests {

uint64_t seed() {
  const char *text = std::getenv("SUNZI_TEST_SEED");
  return text != nullptr ? std::strtoul(text, nullptr, 10) : 1;
}

Random::Random() {
  gmp_randinit_mt(state_);
  gmp_randseed_ui(state_, seed());
}

Random::~Random() { gmp_randclear(state_); }

size_t Random::between(size_t low, size_t high) {
  return high - low == SIZE_MAX ? gmp_urandomb_ui(state_, 64) : low + gmp_urandomm_ui(state_, high - low + 1);
}

mpz_class Random::magnitude(size_t bits) {
  mpz_class x;
  (between(0, 1) == 0 ? mpz_urandomb : mpz_rrandomb)(x.get_mpz_t(), state_, bits);
  return x;
}

mpz_class Random::integer(size_t most_bits) {
  const mpz_class x = magnitude(between(0, 1) == 0 ? most_bits : between(0, most_bits));
  return between(0, 1) == 0 ? x : -x;
}

Moduli Random::moduli(size_t count, unsigned least_bits, unsigned most_bits) {
  Moduli moduli;
  mpz_class product = 1;
  for (size_t tries = 200 * count; tries != 0 && moduli.size() < count; --tries) {
    const size_t bits = between(least_bits, most_bits);
    const uint64_t m = magnitude(bits).get_ui() | uint64_t{1} << (bits - 1);
    if (mpz_gcd_ui(nullptr, product.get_mpz_t(), m) == 1) {
      moduli.push_back(m);
      product *= big(m);
    }
  }
  return moduli;
}

} // namespace sunzi::tests

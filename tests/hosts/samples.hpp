// Inputs for the tests of every adapter.
#pragma once

#include "tests/random.hpp"

#include <doctest/doctest.h>
#include <sunzi/sunzi.hpp>

namespace sunzi::tests {

// Of both signs and up to that size, with zeros and the edges of the hosts' small integers.
inline std::vector<mpz_class> samples(size_t n, size_t bits) {
  static Random random;
  std::vector<mpz_class> xs(n);
  for (mpz_class &x : xs) {
    const size_t kind = random.between(0, 5);
    x = kind == 0   ? mpz_class(random.between(0, 1))
        : kind == 1 ? mpz_class((mpz_class(1) << random.between(62, 64)) - random.between(0, 1))
                    : random.magnitude(kind == 2 ? random.between(1, bits) : bits);
    x = random.between(0, 1) == 0 ? x : mpz_class(-x);
  }
  return xs;
}

inline std::vector<std::vector<uint64_t>> sample_moduli() {
  return {{7},
          {2, 3, 5},
          Basis::primes(60, 31).moduli(),
          Basis::primes(900, 62).moduli(),
          Basis::primes(30000, 50).moduli()};
}

struct Shape {
  long m, k, n;
  size_t bits;
};
inline constexpr Shape sample_shapes[] = {
    {0, 0, 0, 1}, {1, 1, 1, 5}, {2, 3, 4, 20}, {3, 3, 2, 9000}, {30, 30, 17, 300}};

} // namespace sunzi::tests

// Prints tables/transform_primes.hpp, in about ten seconds.
#include "support/primes.hpp"

#include <cinttypes>
#include <cmath>
#include <cstdio>
#include <numeric>

namespace {

using namespace sunzi;

Word times(Word a, Word b, Word p) { return low_word(full_product(a, b) % p); }

Word power(Word a, Word exponent, Word p) {
  Word result = 1;
  for (; exponent != 0; exponent /= 2, a = times(a, a, p))
    if (exponent % 2 != 0)
      result = times(result, a, p);
  return result;
}

// The search spends its time here, so this is Montgomery's form, with no division in the loop.
bool power_of_two_is_one(Word exponent, Word p) {
  Word inverse = 2 - p; // right to 42 bits, since 2^20 divides p - 1
  inverse *= 2 - p * inverse;
  const Word one = -p % p;
  Word x = one;
  for (unsigned bit = bit_length(exponent); bit-- != 0;) {
    const uint128 square = full_product(x, x << (exponent >> bit & 1));
    x = high_word(square) - high_word(full_product(low_word(square) * inverse, p)) + p;
  }
  return x % p == one;
}

// Generates the elements whose order has no prime factor but 2 and 3.
Word neither_square_nor_cube(Word p) {
  Word g = 2;
  while (power(g, (p - 1) / 2, p) == 1 || power(g, (p - 1) / 3, p) == 1)
    ++g;
  return g;
}

// Right on the part of the group whose order is prime to 6; the other part is small enough to try in full.
Word root_of_two(Word degree, Word p) {
  Word rough = p - 1;
  while (std::gcd(rough, Word{6}) != 1)
    rough /= std::gcd(rough, Word{6});
  const Word step = power(neither_square_nor_cube(p), rough, p), raised_step = power(step, degree, p);
  Word root = power(2, inverse_mod(degree % rough, rough), p);
  for (Word raised = power(root, degree, p); raised != 2; raised = times(raised, raised_step, p))
    root = times(root, step, p);
  return root;
}

// fft/ntt/real_field.hpp relies on this, and asserts it.
bool suits_doubles(Word p) {
  const auto real = static_cast<double>(p);
  return real / 2 + 0x1p48 + 0x1p101 * std::abs(std::fma(1 / real, real, -1)) < 0x1.9fp49;
}

void print_family(const char *name, unsigned twos, bool weighted) {
  const Word order = Word{3} << twos;
  std::printf("constexpr TransformPrimes %s{\n    %u,\n    {\n", name, twos);
  for (Word cofactor = (Word{1} << 50) / order, found = 0; found < 4; --cofactor) {
    const Word p = cofactor * order + 1;
    if (p % 5 == 0 || p % 7 == 0 || p % 11 == 0 || p % 13 == 0 || (weighted && !power_of_two_is_one(cofactor, p)) ||
        !suits_doubles(p) || !is_prime(p))
      continue;
    const uint64_t row[] = {p, power(neither_square_nor_cube(p), cofactor, p), weighted ? root_of_two(order, p) : 0};
    std::printf("        {0x%013" PRIx64 ", 0x%013" PRIx64 ", 0x%013" PRIx64 "},\n", row[0], row[1], row[2]);
    ++found;
  }
  std::puts("    },\n};\n");
}

} // namespace

int main() {
  std::puts(R"(// Written by tables/find_transform_primes.cpp.
#pragma once

#include "support/word.hpp"

namespace sunzi {

// The four largest primes below 2^50 that have these roots, and a reciprocal that a double holds well.
struct TransformPrimes {
  unsigned twos;
  struct {
    Word p;
    Word root_of_unity; // of order 3 * 2^twos
    Word root_of_two;   // of that degree, or 0 if none was asked for
  } members[4];
};
)");
  print_family("plain_primes", 32, false);
  print_family("weighted_primes", 20, true);
  std::puts("} // namespace sunzi");
}

// The transform primes with their roots, and the constants that join their residues.
//
// root(0) = 1, and root(2j) and root(2j + 1) are the two square roots of root(j) and of -root(j) that a bit-reversed
// table holds. At every level of a transform, block j is a residue modulo x^n - root(j)^2. So one table serves all
// lengths, and root(i + j) = root(i) root(j) when i and j share no bit.
#pragma once

#include "tables/transform_primes.hpp"

namespace sunzi::ntt {

constexpr size_t most_primes = 4;

// A product of one factor for each set bit of an index, looked up a byte at a time.
template <size_t bytes> struct ProductTable {
  Word parts[bytes][256];
};

struct Prime {
  Word p;
  Divisor divisor;
  double reciprocal;  // 1/p, rounded to nearest
  Word radix;         // 2^52 mod p
  Word inverse;       // 1/p mod 2^52
  Word cube_roots[3]; // the powers of one of them
  ProductTable<4> roots;
  ProductTable<3> roots_of_two; // weighted primes: entry j is 2^(j / weighted_order)

  // b < p.
  [[nodiscard]] SUNZI_INLINE Word times(Word a, Word b) const { return product_mod(a, b, divisor); }
  [[nodiscard]] SUNZI_INLINE Word halved(Word a) const { return (a + a % 2 * p) / 2; }

  template <size_t bytes> [[nodiscard]] SUNZI_INLINE Word look_up(const ProductTable<bytes> &table, size_t j) const {
    Word product = table.parts[0][j % 256];
    for (size_t byte = 1; (j /= 256) != 0; ++byte)
      product = times(product, table.parts[byte][j % 256]);
    return product;
  }
  [[nodiscard]] SUNZI_INLINE Word root(size_t j) const { return look_up(roots, j); }
};

constexpr size_t weighted_order = size_t{3} << weighted_primes.twos;

// For the first few primes, with product M. Digits are in the base that the tier asks for.
struct Joining {
  Word inverse_cofactors[most_primes];                // (M/p)^-1 mod p
  Word cofactor_digits[most_primes][most_primes - 1]; // of M/p
  Word complement_digits[most_primes];                // of -M, modulo the base to the number of primes
};

void set_up(Prime &prime, const TransformPrimes &family, size_t index);
Joining joining_of(const TransformPrimes &family, size_t primes, unsigned digit_bits);

} // namespace sunzi::ntt

// Sums of words times numbers in [0, 1), which are kept in units of 2^-128, rounded down.
#pragma once

#include "support/mpz.hpp"
#include "support/product_sum.hpp"

#include <span>

namespace sunzi {

// For 0 <= numerator < denominator.
inline uint128 fraction_bits(mpz_srcptr numerator, mpz_srcptr denominator) {
  Integer q;
  mpz_mul_2exp(q, numerator, 128);
  mpz_tdiv_q(q, q, denominator);
  return join_words(mpz_getlimbn(q, 1), mpz_getlimbn(q, 0));
}

struct FractionSum {
  uint128 whole;
  Word rest; // in units of 2^-64, and short by less than 2 for each term
};

// The factors are `step` apart. The sum starts from that many units of 2^-64.
inline FractionSum sum_of_fractions(const Word *factors, size_t step, std::span<const uint128> fractions, Word start) {
  ProductSum sum{start};
  for (const uint128 fraction : fractions) {
    sum.add(full_product(*factors, high_word(fraction)) + high_word(full_product(*factors, low_word(fraction))));
    factors += step;
  }
  const Word rest = sum.shift_out();
  return {sum.low, rest};
}

} // namespace sunzi

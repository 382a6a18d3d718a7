// What a builder is to find, and how sure it must be.
#pragma once

#include "cra/logs.hpp"
#include "cra/prime_supply.hpp"

namespace sunzi::cra {

struct Goal {
  size_t length;
  bool rational;
  Word num_bits, den_bits; // an integer has a denominator of 1 bit
  Word wrong_bits = 0;     // of the product of the primes whose images may be wrong
  sunzi_termination termination = SUNZI_AT_BOUND;
  Word certainty = 0; // the log of 1 over the failure probability

  // A product of primes whose log reaches this is above 2 N D W^2, for the largest numerator N, denominator D, and
  // product W of wrong primes. Then at most one value fits the images.
  [[nodiscard]] constexpr Word proof_log() const {
    const auto largest = [](Word bits) {
      return bits < 2 ? 0 : bits < 64 ? log_above(low_mask(bits)) : bits * log_of_two;
    };
    return num_bits == 0 || length == 0
               ? 0
               : log_of_two + largest(num_bits) + largest(den_bits) + 2 * largest(wrong_bits) + 1;
  }

  // The log of 1 over the chance that a wrong value within the bounds agrees modulo this prime. The difference of two
  // such values has few prime factors of that length. The black box may skip half of the pool, and `taken` are gone.
  [[nodiscard]] constexpr Word evidence_of(const Draw &draw, size_t taken) const {
    const Word fooling = greater((num_bits + den_bits + 1) / (bit_length(draw.prime) - 1), 1);
    if (draw.pool / 2 <= taken + fooling)
      return 0;
    constexpr int places = 6;
    const Word left = log_below(draw.pool / 2 - taken, places);
    return left - lesser(left, log_above(fooling, places));
  }
};

} // namespace sunzi::cra

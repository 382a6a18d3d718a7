// Binary logarithms in fixed point, so that every machine stops at the same prime.
#pragma once

#include "support/word.hpp"

namespace sunzi::cra {

constexpr int log_fraction_bits = 20;
constexpr Word log_of_two = Word{1} << log_fraction_bits;

// To that many places, and short by less than 2 in the last. x >= 1.
constexpr Word log_below(Word x, int places = log_fraction_bits) {
  Word log = bit_length(x) - 1;
  x <<= 63 - log;
  for (int bit = 0; bit < places; ++bit) {
    const uint128 square = full_product(x, x);
    const Word over = high_word(square) >> 63;
    x = low_word(square >> (63 + over));
    log = 2 * log + over;
  }
  return log << (log_fraction_bits - places);
}

constexpr Word log_above(Word x, int places = log_fraction_bits) {
  return log_below(x, places) + (2 * log_of_two >> places);
}

} // namespace sunzi::cra

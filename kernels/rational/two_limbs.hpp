// Rational reconstruction in registers, for a modulus of one or two limbs.
#pragma once

#include "support/word.hpp"

#include <optional>

namespace sunzi::rational {

struct WordFraction {
  Word num, den;
  bool negative;
};

// floor(sqrt((m - 1) / 2)).
Word balanced_bound(uint128 m);

// As find_vector, and only if it is in lowest terms. u < m, and 2 max_num max_den < m. The caller holds a
// NearestRounding.
std::optional<WordFraction> find_word_fraction(uint128 u, uint128 m, Word max_num, Word max_den);

} // namespace sunzi::rational

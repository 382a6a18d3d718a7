// The product of word-size moduli: short runs one word after another, and a product tree over the runs. It sets up a
// basis that is too small to repay the vector leaves of a forest.
#pragma once

#include "support/limbs.hpp"

#include <span>

namespace sunzi {

// The product M, trimmed, of moduli that are not zero. Gives the sum of all M/m_i too, unless `sum` is null.
LimbVector product_of_words(std::span<const Word> moduli, LimbVector *sum = nullptr);

} // namespace sunzi

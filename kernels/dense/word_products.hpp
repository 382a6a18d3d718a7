// Set-up for a basis that is too small to repay a forest.
#pragma once

#include "support/limbs.hpp"

#include <span>

namespace sunzi {

// Both are trimmed. The moduli are not zero.
LimbVector product_of_words(std::span<const uint64_t> moduli);
// The sum of M/m_i.
LimbVector cofactor_sum_of_words(std::span<const uint64_t> moduli);

} // namespace sunzi

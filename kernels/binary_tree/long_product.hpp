// The product of many integers, where nothing else is wanted of its tree. The caller holds a NearestRounding.
#pragma once

#include "support/limbs.hpp"
#include "support/options.hpp"

#include <span>

namespace sunzi {

// Trimmed. There is an item, and their top limbs are not zero.
LimbVector product_of(std::span<const Limbs> items, const sunzi_options &options);

} // namespace sunzi

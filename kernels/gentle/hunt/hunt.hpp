// The hunt for gentle moduli, after van der Hoeven, "Faster Chinese remaindering": sieve, factor, pack.
#pragma once

#include "support/options.hpp"

#include <sunzi/gentle.h>

namespace sunzi::gentle {

// As sunzi_gentle_hunt.
void hunt(sunzi_gentle_sink sink, void *context, const sunzi_gentle_query &query, const sunzi_options &options);

} // namespace sunzi::gentle

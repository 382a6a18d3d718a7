// The hunt. The gentle bases are made in basis.cpp.
#include "api/boundary.hpp"
#include "kernels/gentle/hunt/hunt.hpp"

using namespace sunzi;

sunzi_status sunzi_gentle_hunt(sunzi_gentle_sink sink, void *context, const sunzi_gentle_query *query,
                               const sunzi_options *options) {
  return guarded([&] {
    if (sink == nullptr)
      fail(SUNZI_INVALID_ARGUMENT, "sink is a null pointer");
    require_pointer(query, "query");
    // The callbacks may change what the caller passed.
    gentle::hunt(sink, context, sunzi_gentle_query(*query), sunzi_options(or_defaults(options)));
  });
}

// The C++ form of the hunt in sunzi/gentle.h. The gentle bases are members of Basis.
#ifndef SUNZI_GENTLE_HPP
#define SUNZI_GENTLE_HPP

#include <sunzi/core.hpp>

#include <cstdint>
#include <exception>

namespace sunzi {
inline namespace v1 {

using GentleQuery = sunzi_gentle_query;

// Calls sink(epsilon, moduli) for each row, so long as it returns true. What it throws ends the hunt, and passes on.
template <class Sink> void hunt_gentle(Sink sink, const GentleQuery &query, const Options &options = {}) {
  struct Context {
    Sink &sink;
    std::size_t factors;
    std::exception_ptr thrown;
  } context{sink, query.factors, nullptr};
  const auto forward = [](void *erased, const std::uint64_t *row) {
    Context &c = *static_cast<Context *>(erased);
    try {
      return c.sink(row[0], Span<const std::uint64_t>(row + 1, c.factors)) ? 0 : 1;
    } catch (...) {
      c.thrown = std::current_exception();
      return 1;
    }
  };
  detail::check(sunzi_gentle_hunt(forward, &context, &query, options.get()));
  if (context.thrown)
    std::rethrow_exception(context.thrown);
}

} // namespace v1
} // namespace sunzi

#endif

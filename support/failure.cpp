// A failure formats its message into itself, so reporting one needs no more memory.
#include "support/failure.hpp"

#include <cstdarg>
#include <cstdio>

namespace sunzi {

void fail(sunzi_status status, const char *format, ...) {
  Failure failure;
  failure.status = status;
  va_list arguments;
  va_start(arguments, format);
  std::vsnprintf(failure.message, Failure::capacity, format, arguments);
  va_end(arguments);
  throw Failure(failure);
}

void fail_at(const Culprits &culprits, sunzi_status status, const char *format, ...) {
  Failure failure;
  failure.status = status;
  failure.first = culprits.first;
  failure.second = culprits.second;
  if (culprits.factor.size == 1)
    failure.word_factor = *culprits.factor.data;
  else if (culprits.factor.size != 0)
    failure.long_factor = std::make_shared<LimbVector>(copy_of(culprits.factor));
  va_list arguments;
  va_start(arguments, format);
  std::vsnprintf(failure.message, Failure::capacity, format, arguments);
  va_end(arguments);
  throw Failure(failure);
}

} // namespace sunzi

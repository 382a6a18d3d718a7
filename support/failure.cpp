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

} // namespace sunzi

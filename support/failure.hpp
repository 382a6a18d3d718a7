// The one exception that the library throws on purpose. The C boundary turns it into a status.
#pragma once

#include <sunzi/core.h>

#include <exception>

namespace sunzi {

// Holds its text in place, so that reporting a failure needs no memory.
struct Failure : std::exception {
  static constexpr size_t capacity = 256;

  sunzi_status status = SUNZI_INTERNAL_ERROR;
  char message[capacity] = {};

  [[nodiscard]] const char *what() const noexcept override { return message; }
};

[[noreturn, gnu::cold, gnu::format(printf, 2, 3)]] void fail(sunzi_status status, const char *format, ...);

} // namespace sunzi

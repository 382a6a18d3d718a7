// The one exception that the library throws on purpose. The C boundary turns it into a status.
#pragma once

#include "support/limbs.hpp"

#include <sunzi/core.h>

#include <exception>
#include <memory>

namespace sunzi {

// The positions that a message names, in rising order, and the factor that two moduli share.
struct Culprits {
  size_t first = SUNZI_NO_POSITION, second = SUNZI_NO_POSITION;
  Limbs factor{nullptr, 0}; // trimmed; no limbs if there is none
};

// Holds its text in place, so that reporting a failure needs no memory, unless it has a factor of several limbs.
struct Failure : std::exception {
  static constexpr size_t capacity = 256;

  sunzi_status status = SUNZI_INTERNAL_ERROR;
  char message[capacity] = {};
  size_t first = SUNZI_NO_POSITION, second = SUNZI_NO_POSITION;
  Word word_factor = 0;
  std::shared_ptr<const LimbVector> long_factor;

  [[nodiscard]] const char *what() const noexcept override { return message; }
};

[[noreturn, gnu::cold, gnu::format(printf, 2, 3)]] void fail(sunzi_status status, const char *format, ...);
[[noreturn, gnu::cold, gnu::format(printf, 3, 4)]] void fail_at(const Culprits &culprits, sunzi_status status,
                                                                const char *format, ...);

} // namespace sunzi

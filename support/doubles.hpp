// From long integers to doubles, on the bits alone: no rounding mode matters, and no trap can fire.
#pragma once

#include "support/integer.hpp"

namespace sunzi {

// Divides by a fixed double, and rounds once, to nearest and in a tie to even.
class DoubleDivider {
public:
  // Fails unless the divisor is positive and finite.
  explicit DoubleDivider(double divisor);

  [[nodiscard]] double quotient(IntegerView x) const;

private:
  Word significand_; // odd
  int64_t exponent_;
};

} // namespace sunzi

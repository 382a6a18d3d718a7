// Integers as the kernels see them, and the moves between the three ranges.
#pragma once

#include "support/word.hpp"

#include <sunzi/core.h>

namespace sunzi {

// Sign and magnitude. The top limb is not zero, or size is. Zero may carry either sign.
struct IntegerView {
  const mp_limb_t *limbs;
  size_t size;
  bool negative;
};

// Room for a magnitude as long as the modulus, and its sign. Zero comes out as not negative.
struct IntegerSlot {
  mp_limb_t *limbs;
  bool negative;
};

// Replaces x, with |x| < modulus, by the member of its class that lies in the range.
void move_into_range(IntegerSlot &x, sunzi_range range, const mp_limb_t *modulus, size_t size);

} // namespace sunzi

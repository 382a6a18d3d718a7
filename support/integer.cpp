// A value outside its range is reflected: its magnitude becomes the modulus less that, and its sign turns.
#include "support/integer.hpp"

namespace sunzi {
namespace {

// The sign of 2x - modulus.
int compare_with_half(const mp_limb_t *x, const mp_limb_t *modulus, size_t size) {
  mp_limb_t above = 0;
  for (size_t j = size; j-- != 0; above = modulus[j]) {
    const mp_limb_t half = modulus[j] >> 1 | above << 63;
    if (x[j] != half)
      return x[j] < half ? -1 : 1;
  }
  return modulus[0] & 1 ? -1 : 0;
}

} // namespace

void move_into_range(IntegerSlot &x, sunzi_range range, const mp_limb_t *modulus, size_t size) {
  bool reflect = x.negative;
  if (range != SUNZI_UNSIGNED) {
    const int order = compare_with_half(x.limbs, modulus, size);
    reflect = order > 0 || (order == 0 && x.negative != (range == SUNZI_SIGNED_LOW));
  }
  if (reflect) {
    mpn_sub_n(x.limbs, modulus, x.limbs, static_cast<mp_size_t>(size));
    x.negative = !x.negative;
  }
}

} // namespace sunzi

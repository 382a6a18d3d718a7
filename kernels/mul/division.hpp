// Newton's reciprocal, and Barrett's division by a stored one. B is 2^64. Callers hold a NearestRounding.
#pragma once

#include "kernels/mul/prepared.hpp"

namespace sunzi {

// d has n limbs and its top bit set. x gets n + 1 limbs, with B^2n / d - 2 < x <= B^2n / d.
void reciprocal(mp_limb_t *x, Limbs d, const sunzi_options &options);

// The quotient comes in blocks. One of k limbs costs two transforms of length 2k and two of length n. Immutable.
class Divider {
public:
  // d's top limb is not zero. Keeps a copy. Blocks shorter than d need a shorter reciprocal.
  Divider(Limbs d, const sunzi_options &options, size_t most_block_limbs = SIZE_MAX);

  // r gets n limbs. q gets u.size - n + 1, none if u is shorter than d, and may be null.
  void divide(mp_limb_t *q, mp_limb_t *r, Limbs u) const;

private:
  void divide_block(mp_limb_t *q, size_t count, mp_limb_t *u, mp_limb_t *scratch) const;

  size_t n_, block_, inverted_; // the reciprocal is of so many top limbs
  unsigned shift_;
  Buffer normal_, reciprocal_; // of d << shift
  Factor by_normal_;
  std::optional<Buffer> spectrum_;
  std::optional<PreparedOperand> by_reciprocal_;
};

// As Divider::divide, for a divisor that is used once. A short quotient costs a short reciprocal.
void divide(mp_limb_t *q, mp_limb_t *r, Limbs u, Limbs d, const sunzi_options &options);

// u mod d, left in u's low d.size limbs, for a quotient below B^2. u has d.size + 1 limbs or more.
void take_off_multiple(mp_limb_t *u, size_t size, Limbs d);

// y = B^size x/d modulo B^size, to within 2, for size >= d.size.
void fraction_of(mp_limb_t *y, size_t size, Limbs x, Limbs d, const sunzi_options &options);

} // namespace sunzi

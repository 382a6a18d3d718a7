// The two ways in which a full product is made from smaller ones, and its last check.
#pragma once

#include "kernels/mul/factor.hpp"
#include "support/scratch.hpp"

namespace sunzi {

// r = a * b for b of bn limbs, where multiply(r, block) does that for up to block_limbs limbs of a.
template <class Multiply>
void multiply_in_blocks(mp_limb_t *r, Limbs a, size_t bn, size_t block_limbs, const Multiply &multiply) {
  if (a.size <= block_limbs)
    return multiply(r, a);
  Scratch top(bn);
  multiply(r, a.part(0, block_limbs));
  for (size_t done = block_limbs; done < a.size; done += block_limbs) {
    const Limbs block = a.part(done, block_limbs);
    copy_limbs(top.data(), bn, {r + done, bn});
    multiply(r + done, block);
    add_limbs(r + done, block.size + bn, {top.data(), bn});
  }
}

// r = a * b for the factor's b of bn limbs. Let B = 2^64 and n be the factor's length. If the product has t limbs more
// than n, it is w + k(B^n - 1) with w the cyclic product and k < B^t, so its low t limbs are those of w - k.
// multiply_low(r, low) multiplies the low t limbs of a by at least as many low limbs of b, within n + t limbs.
template <class MultiplyLow>
void multiply_wrapping(mp_limb_t *r, Limbs a, size_t bn, const Factor &b, const MultiplyLow &multiply_low) {
  const size_t n = b.limbs();
  if (a.size + bn <= n)
    return b.multiply(r, {0, a.size + bn}, a);
  const size_t t = a.size + bn - n;
  mp_limb_t *k = r + n;
  multiply_low(r, a.part(0, t));
  copy_limbs(k, t, {r, t});
  b.multiply(r, {0, n}, a);
  mpn_sub_n(k, r, k, mp_size(t));
  if (mpn_sub(r, r, mp_size(n), k, mp_size(t)) != 0)
    mpn_sub_1(k, k, mp_size(t), 1);
}

// Redoes r = a * b by the NTT, if FFTW made it and it is wrong modulo a prime.
void confirm_product(mp_limb_t *r, Limbs a, Limbs b, const Shape &shape, const sunzi_options &options);

} // namespace sunzi

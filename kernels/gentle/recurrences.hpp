// The steps that all gentle conversions are made of, on numbers of K lazy digits for each row. With r = d/B, and in
// units of B, each comment bounds the digits where a low part is within 1; rows.hpp draws the limit L from these.
//
// Each tier's Digits supplies:
//   Digit, get, put, from_word, to_word          words are in two's complement, within 2^51
//   Multiplier, as_multiplier, multiplier, difference   a table's entry for a number below B, and its use
//   high, plus_high, plus_low                    a m = high B + low
//   minus_product(carry, x, a, m)                a digit of x - a m, and the carry for the next
//   settle(carry, x)                             a digit of x within B, or B/2 if signed, and the carry for the next
//   plus_carry(x, carry)                         the last digit
//   add_parts, low_bias, high_bias, low_sum      the parts of products as sums of words; each term adds a bias
//   set_modulus, residue                         K digits modulo a word, into [0, m); the first entry is m
#pragma once

#include "kernels/gentle/kernels.hpp"
#include "kernels/lane_integers.hpp"

#if defined(SUNZI_TIER_HAS_IFMA) || defined(SUNZI_TIER_IS_SCALAR)
#include "kernels/gentle/integer_digits.hpp"
#else
#include "kernels/gentle/real_digits.hpp"
#endif

namespace sunzi::SUNZI_TIER {

using Digit = Digits::Digit;
using Multiplier = Digits::Multiplier;

template <size_t K> SUNZI_INLINE void get_digits(Digit (&a)[K], const Word *p) {
  SUNZI_UNROLL for (size_t i = 0; i < K; ++i) a[i] = Digits::get(p + i * lanes);
}
template <size_t K> SUNZI_INLINE void put_digits(Word *p, const Digit (&a)[K]) {
  SUNZI_UNROLL for (size_t i = 0; i < K; ++i) {
    [[maybe_unused]] const Words limit = (Word{1} << 52) / K, word = Digits::to_word(a[i]);
    assert(sign_bits((limit - word) | (limit + word)) == 0);
    Digits::put(p + i * lanes, a[i]);
  }
}

// a = a R + x modulo R - d. What would pass R joins the lowest digit before that is multiplied, so K products do.
// |a| <= 2 + r |a|.
template <size_t K> SUNZI_INLINE void shift_in(Digit (&a)[K], const Word *x, Multiplier d, const Digits &z) {
  a[0] = Digits::plus_high(a[0], a[K - 1], d);
  SUNZI_UNROLL for (size_t i = K - 1; i > 1; --i) {
    a[i] = z.plus_low(Digits::plus_high(Digits::get(x + i * lanes), a[i - 1], d), a[i], d);
  }
  a[1] = Digits::plus_high(z.plus_low(Digits::get(x + lanes), a[1], d), a[0], d);
  a[0] = z.plus_low(Digits::get(x), a[0], d);
}

// An earlier row modulo this one. A row that only pads a leaf has d = 0, and gets 0.
SUNZI_INLINE Multiplier earlier_row(Words delta, Words earlier, const Digits &z) {
  return z.difference(delta, earlier & sign_mask(delta | (zeros() - delta)));
}

// u = u e + n modulo R - d, for 0 <= e <= d: Horner's rule on Newton's form, where an earlier row is e modulo this one.
// |u_0| <= 3, |u_1| <= 2 + 3r + r^2 |u|, and the others <= 2 + r |u|.
template <size_t K>
SUNZI_INLINE void newton_step(Digit (&u)[K], const Word *n, Multiplier e, Multiplier d, const Digits &z) {
  const Digit over = Digits::high(u[K - 1], e);
  SUNZI_UNROLL for (size_t i = K - 1; i != 0; --i) {
    u[i] = z.plus_low(Digits::plus_high(Digits::get(n + i * lanes), u[i - 1], e), u[i], e);
  }
  u[1] = Digits::plus_high(u[1], over, d);
  u[0] = z.plus_low(z.plus_low(Digits::get(n), over, d), u[0], e);
}

// x = x - d floor(x/R), on two or more blocks of K digits. So it turns n + R y into n + (R - d) y, and a fraction into
// its product with R - d. The top K + 1 digits come out settled, except that the last takes no carry off. The others
// <= 1 + r |x|.
template <size_t K> SUNZI_INLINE void times_row(Word *x, size_t blocks, Multiplier d, const Digits &z) {
  Digit carry = Digits::from_word(zeros()), more = carry, block[K], last = carry;
  get_digits(block, x);
  for (; blocks > 1; --blocks) {
    x += K * lanes;
    SUNZI_UNROLL for (size_t i = 0; i < K; ++i) {
      const Digit above = Digits::get(x + i * lanes);
      last = z.minus_product(carry, block[i], above, d);
      Digits::put(x - (K - i) * lanes, last);
      block[i] = above;
    }
  }
  Digits::put(x - lanes, z.settle(more, last));
  carry += more;
  SUNZI_UNROLL for (size_t i = 0; i + 1 < K; ++i) block[i] = z.settle(carry, block[i]);
  block[K - 1] = z.plus_carry(block[K - 1], carry);
  put_digits(x, block);
}

} // namespace sunzi::SUNZI_TIER

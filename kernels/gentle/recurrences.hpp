// The three steps that all gentle conversions are made of. They are cheap because a gentle row's product is R - d with
// R = B^K and d < B: modulo that, multiplying by R is multiplying by the single digit d.
//
// A number is K digits in base B for each gentle row, and the digits are lazy: no carry is propagated. A product of a
// digit a and a multiplier m <= d is cut as high B + low. The low part stays in its place, and the high part joins the
// next. With r = d/B < 1, and in units of B:
//   - a low part is within 1, as is a digit that was cut or settled;
//   - a high part is within r |a|.
// Each step gives the bounds that follow for its digits. None exceeds L = 3/(1 - r), and rows.hpp admits only a d for
// which K digits of L B add up to at most 2^52. put_digits asserts that.
//
// Each tier's Digits supplies:
//   Digit, from_word, to_word                    words are in two's complement, within 2^51
//   Multiplier, as_multiplier, multiplier, difference   a table's entry for a number below B, and its use
//   high, plus_high, plus_low                    the two parts of a m
//   minus_product(carry, x, a, m)                a digit of x - a m, and the carry for the next
//   settle(carry, x)                             a digit of x within B, or B/2 if signed, and the carry for the next
//   plus_carry(x, carry)                         the last digit
//   add_parts, low_bias, high_bias, low_sum      the parts of products as sums of words; each term adds a bias
//   set_modulus, residue                         K digits modulo a word, into [0, m); the first entry is m
#pragma once

#include "kernels/gentle/kernels.hpp"
#include "kernels/lane_integers.hpp"

#ifdef SUNZI_TIER_MULTIPLIES_INTEGERS
#include "kernels/gentle/integer_digits.hpp"
#else
#include "kernels/gentle/real_digits.hpp"
#endif

namespace sunzi::SUNZI_TIER {

using Digit = Digits::Digit;
using Multiplier = Digits::Multiplier;

template <size_t K> SUNZI_INLINE void get_digits(Digit (&a)[K], const Word *p) {
  SUNZI_UNROLL for (size_t i = 0; i < K; ++i) a[i] = load_as<Digit>(p + i * lanes);
}
template <size_t K> SUNZI_INLINE void put_digits(Word *p, const Digit (&a)[K]) {
  SUNZI_UNROLL for (size_t i = 0; i < K; ++i) {
    [[maybe_unused]] const Words limit = (Word{1} << 52) / K, word = Digits::to_word(a[i]);
    assert(sign_bits((limit - word) | (limit + word)) == 0);
    store_bits(p + i * lanes, a[i]);
  }
}

// Reducing: one step of Horner's rule in base R, a <- a R + x, modulo R - d. Since R = d there, this is a <- a d + x.
// a d overflows R by one digit h, and h R = h d. So h is added to a[0] before that is multiplied, and K products
// suffice.
//   A new digit is one of x, a low part and a high part: |a| <= 2 + r |a|.
template <size_t K> SUNZI_INLINE void shift_in(Digit (&a)[K], const Word *x, Multiplier d, const Digits &z) {
  a[0] = Digits::plus_high(a[0], a[K - 1], d);
  SUNZI_UNROLL for (size_t i = K - 1; i > 1; --i) {
    a[i] = z.plus_low(Digits::plus_high(load_as<Digit>(x + i * lanes), a[i - 1], d), a[i], d);
  }
  a[1] = Digits::plus_high(z.plus_low(load_as<Digit>(x + lanes), a[1], d), a[0], d);
  a[0] = z.plus_low(load_as<Digit>(x), a[0], d);
}

// An earlier row's product R - d' is d - d' modulo this one's R - d, and rows are sorted so that this is not negative.
// A row that only pads a leaf has d = 0, and gets 0.
SUNZI_INLINE Multiplier earlier_row(Words delta, Words earlier, const Digits &z) {
  return z.difference(delta, earlier & where_not_zero(delta));
}

// Reconstructing: with M_i the product of row i, Newton's form is x = n_0 + M_0 (n_1 + M_1 (n_2 + ...)). To find n_j,
// the terms before it are needed modulo M_j. There each M_i is a small e, so Horner's rule takes steps u <- u e + n.
// The digit that overflows R comes back times d, not e, so this takes K + 1 products.
//   u_0 is a digit of n and two low parts:            |u_0| <= 3.
//   u_1 has the high parts of u_0 and the overflow:   |u_1| <= 2 + 3r + r^2 |u|.
//   The others are as in shift_in:                    |u_i| <= 2 + r |u|.
template <size_t K>
SUNZI_INLINE void newton_step(Digit (&u)[K], const Word *n, Multiplier e, Multiplier d, const Digits &z) {
  const Digit over = Digits::high(u[K - 1], e);
  SUNZI_UNROLL for (size_t i = K - 1; i != 0; --i) {
    u[i] = z.plus_low(Digits::plus_high(load_as<Digit>(n + i * lanes), u[i - 1], e), u[i], e);
  }
  u[1] = Digits::plus_high(u[1], over, d);
  u[0] = z.plus_low(z.plus_low(load_as<Digit>(n), over, d), u[0], e);
}

// Multiplying by a row's product, on two or more blocks of K digits: each block loses d times the one above it. That is
// x <- x - d floor(x/R). It turns n + R y into n + (R - d) y, which is one step from Newton's form to plain digits.
// With a block of zeros put below it, it multiplies a fraction by R - d.
//   The top K + 1 digits come out settled, except that the last keeps its carry.
//   The others have |x| <= 1 + r |x|.
template <size_t K> SUNZI_INLINE void times_row(Word *x, size_t blocks, Multiplier d, const Digits &z) {
  Digit carry = Digits::from_word(zeros()), more = carry, block[K], last = carry;
  get_digits(block, x);
  for (; blocks > 1; --blocks) {
    x += K * lanes;
    SUNZI_UNROLL for (size_t i = 0; i < K; ++i) {
      const Digit above = load_as<Digit>(x + i * lanes);
      last = z.minus_product(carry, block[i], above, d);
      store_bits(x - (K - i) * lanes, last);
      block[i] = above;
    }
  }
  store_bits(x - lanes, z.settle(more, last));
  carry += more;
  SUNZI_UNROLL for (size_t i = 0; i + 1 < K; ++i) block[i] = z.settle(carry, block[i]);
  block[K - 1] = z.plus_carry(block[K - 1], carry);
  put_digits(x, block);
}

} // namespace sunzi::SUNZI_TIER

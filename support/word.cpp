// The inverse modulo a word. An even modulus exchanges its role with the odd number.
#include "support/word.hpp"

namespace sunzi {
namespace {

// x / 2^exponent mod m, for odd m and x in [0, m).
Word halved(Word x, size_t exponent, Word m) {
  const Word inverse = word_inverse(m);
  while (exponent != 0) {
    const size_t bits = lesser(exponent, 63);
    x = low_word((full_product(-x * inverse & low_mask(bits), m) + x) >> bits);
    exponent -= bits;
  }
  return x;
}

// The binary algorithm, with no division and no branch to mispredict; m is odd and a is not zero. Throughout,
// u s + v r = m, so nothing overflows, and a s = v 2^k and a r = -u 2^k modulo m, or both with the other sign.
Word inverse_mod_odd(Word a, Word m) {
  size_t k = trailing_zeros(a);
  Word u = m, v = a >> k, r = 0, s = 1, other_sign = 0;
  while (u != v) {
    const Word swap = -static_cast<Word>(u < v), difference = u - v, sum = r + s;
    const int zeros = trailing_zeros(difference);
    v += difference & swap;
    u = ((difference ^ swap) - swap) >> zeros;
    s = (s ^ ((r ^ s) & swap)) << zeros;
    r = sum;
    k += zeros;
    other_sign ^= swap;
  }
  return v != 1 ? m : halved(other_sign != 0 ? r : s, k, m);
}

} // namespace

Word inverse_mod(Word a, Word m) {
  assert(a < m);
  if (m == 1 || a == 1)
    return a;
  if (a == 0 || (a | m) % 2 == 0)
    return m;
  if (m % 2 != 0)
    return inverse_mod_odd(a, m);
  // m y = 1 + a z, so -z is the inverse.
  const Word y = inverse_mod(m % a, a);
  return y == a ? m : m - low_word(full_product(m, y) / a);
}

} // namespace sunzi

// Arithmetic modulo a word. An array comes as a buffer and an offset; program.hpp has the constants.

// As Divisor in support/word.hpp, with the inverse of the modulus's cofactor.
typedef struct {
  ulong m, normal, reciprocal, weight;
  uint shift;
} Modulus;

Modulus modulus_at(global const ulong *moduli, size_t i) {
  const ulong m = moduli[3 * i];
  const uint shift = (uint)clz(m);
  const Modulus made = {m, m << shift, moduli[3 * i + 1], moduli[3 * i + 2], shift};
  return made;
}

// Moller and Granlund's remainder by the normal divisor, for high below it.
ulong shifted_remainder(ulong high, ulong low, Modulus d) {
  const ulong fraction = high * d.reciprocal + low;
  const ulong quotient = mul_hi(high, d.reciprocal) + high + (fraction < low ? 2 : 1);
  ulong r = low - quotient * d.normal;
  r += r > fraction ? d.normal : 0;
  return r >= d.normal ? r - d.normal : r;
}

// Any a, and b < m.
ulong times(ulong a, ulong b, Modulus d) {
  return shifted_remainder(mul_hi(a, b << d.shift), a * (b << d.shift), d) >> d.shift;
}

ulong minus(ulong a, ulong b, ulong m) { return a - b + (a < b ? m : 0); }

// 2^64 r + word, for r < m.
ulong append(ulong r, ulong word, Modulus d) {
  return shifted_remainder(r << d.shift | word >> 1 >> (63 - d.shift), word << d.shift, d) >> d.shift;
}

// Of fewer than 2^64 products.
typedef struct {
  ulong low, middle, high;
} Sum;

Sum add_product(Sum sum, ulong a, ulong b) {
  const ulong low = a * b;
  sum.low += low;
  const ulong middle = mul_hi(a, b) + (sum.low < low ? 1 : 0);
  sum.middle += middle;
  sum.high += sum.middle < middle ? 1 : 0;
  return sum;
}

ulong residue_of(Sum sum, Modulus d) { return append(append(append(0, sum.high, d), sum.middle, d), sum.low, d); }

// 1/a for an odd m and any a, or m if there is none. Throughout, r a = u and s a = v, and v is odd.
ulong inverse_mod_odd(ulong a, ulong m) {
  ulong u = a, v = m, r = m > 1 ? 1 : 0, s = 0;
  while (u != 0) {
    const bool odd = (u & 1) != 0, swap = odd && u < v;
    const ulong larger = swap ? v : u, of_larger = swap ? s : r;
    v = swap ? u : v;
    s = swap ? r : s;
    u = (larger - (odd ? v : 0)) >> 1;
    r = minus(of_larger, odd ? s : 0, m);
    r = (r >> 1) + ((r & 1) != 0 ? (m >> 1) + 1 : 0);
  }
  return v == 1 ? s : m;
}

// For a < m. With m even, m y = 1 + a z gives the inverse -z, and the division by a is exact.
ulong inverse_mod(ulong a, ulong m) {
  const bool even = (m & 1) == 0;
  if (even && (a == 1 || (a & 1) == 0))
    return a == 1 ? 1 : m;
  const ulong y = inverse_mod_odd(even ? m : a, even ? a : m);
  if (!even)
    return y;
  ulong reciprocal = a;
  for (int step = 0; step < 5; ++step)
    reciprocal *= 2 - a * reciprocal;
  return y == a ? m : m - (m * y - 1) * reciprocal;
}

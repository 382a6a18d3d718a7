// Arithmetic modulo a word. An array comes as a buffer and an offset; program.hpp has the constants.

// For functions whose arguments fix their loops, so that arrays become registers.
#define INLINE static inline __attribute__((always_inline))
#define UNROLL _Pragma("unroll")

// On a CPU this is one instruction, where PoCL's own takes twenty.
#if (defined __x86_64__ || defined __aarch64__) && defined __SIZEOF_INT128__
#undef mul_hi
#define mul_hi(a, b) ((ulong)((unsigned __int128)(a) * (b) >> 64))
#endif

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

ulong one(Modulus d) { return d.m != 1 ? 1 : 0; }

// Of fewer than 2^63 products.
typedef struct {
  ulong low, middle, high;
} Sum;

// Adds 2^64 high + low, for high < 2^64 - 1.
Sum add_words(Sum sum, ulong high, ulong low) {
  sum.low += low;
  high += sum.low < low ? 1 : 0;
  sum.middle += high;
  sum.high += sum.middle < high ? 1 : 0;
  return sum;
}

Sum add_sums(Sum a, Sum b) {
  a = add_words(a, 0, b.low);
  a.middle += b.middle;
  a.high += b.high + (a.middle < b.middle ? 1 : 0);
  return a;
}

// Each product has a factor below m. So the sum is below 2^127 m, and once shifted its top word is below the normal.
ulong residue_of(Sum sum, Modulus d) {
  const ulong high = sum.high << d.shift | sum.middle >> 1 >> (63 - d.shift);
  const ulong middle = sum.middle << d.shift | sum.low >> 1 >> (63 - d.shift);
  return shifted_remainder(shifted_remainder(high, middle, d), sum.low << d.shift, d) >> d.shift;
}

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

#include "support/primes.hpp"

#include "support/failure.hpp"

#include <algorithm>
#include <array>

namespace sunzi {
namespace {

// Whether the odd n is a strong probable prime to all the bases. The powers are independent, so they overlap.
template <size_t Count> bool passes_miller_rabin(Word n, const std::array<Word, Count> &bases) {
  const Divisor d = make_divisor(n);
  const Word one = shifted_one(d), minus_one = d.normal - one;
  const int twos = trailing_zeros(n - 1);
  const Word exponent = (n - 1) >> twos;
  const auto square = [&d](Word x) { return shifted_product(x >> d.shift, x, d); };

  std::array<Word, Count> powers;
  powers.fill(one);
  for (unsigned bit = bit_length(exponent); bit-- != 0;)
    if (Count == 1 && bases[0] == 2) {
      // Most composites end here. A doubling needs no product, and so no branch.
      const Word x = square(powers[0]), room = d.normal - (x & -(exponent >> bit & 1));
      powers[0] = x - room + (d.normal & -static_cast<Word>(x < room));
    } else {
      for (size_t i = 0; i < Count; ++i)
        powers[i] = exponent >> bit & 1 ? shifted_product(bases[i], square(powers[i]), d) : square(powers[i]);
    }

  return std::ranges::all_of(powers, [&](Word x) {
    if (x == one)
      return true;
    for (int i = 1; i < twos && x != minus_one; ++i)
      x = square(x);
    return x == minus_one;
  });
}

// A product is at least mantissa 2^(exponent - 63). Integers, so that every machine stops at the same prime.
struct LeastProduct {
  Word mantissa = Word{1} << 63;
  size_t exponent = 0;

  void multiply(Word m) {
    const uint128 product = full_product(mantissa, m);
    const unsigned growth = bit_length(high_word(product));
    mantissa = low_word(product >> growth);
    exponent += growth;
  }
};

[[noreturn]] void fail_too_few(size_t capacity_bits, unsigned modulus_bits) {
  fail(SUNZI_INVALID_ARGUMENT, "there are too few primes below 2^%u for a capacity of %zu bits", modulus_bits,
       capacity_bits);
}

} // namespace

// No composite below 2^64 passes the first twelve primes as bases (Sorenson and Webster), and none below
// 2^32 passes 2, 7 and 61 (Jaeschke).
bool is_prime(Word n) {
  if (n < 2)
    return false;
  constexpr std::array<Word, 25> small{2,  3,  5,  7,  11, 13, 17, 19, 23, 29, 31, 37, 41,
                                       43, 47, 53, 59, 61, 67, 71, 73, 79, 83, 89, 97};
  bool divisible = false;
  SUNZI_UNROLL for (const Word p : small) divisible |= n % p == 0;
  if (divisible)
    return n <= small.back() && std::ranges::binary_search(small, n);
  if (n >> 32 == 0)
    return passes_miller_rabin<1>(n, {2}) && passes_miller_rabin<2>(n, {7, 61});
  return passes_miller_rabin<1>(n, {2}) && passes_miller_rabin<11>(n, {3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37});
}

std::vector<Word> primes_for_capacity(size_t capacity_bits, unsigned modulus_bits, std::vector<Word> moduli) {
  assert(modulus_bits >= 2 && modulus_bits <= 64);
  // The primes below x multiply to less than 2^(1.47 x) (Rosser and Schoenfeld).
  if (modulus_bits < 62 && capacity_bits > (size_t{3} << (modulus_bits - 1)))
    fail_too_few(capacity_bits, modulus_bits);

  LeastProduct product;
  for (const Word m : moduli)
    product.multiply(m);
  std::vector<mp_limb_t> given{1};
  for (size_t i = 0; product.exponent < capacity_bits && i < moduli.size(); ++i)
    if (const mp_limb_t carry = mpn_mul_1(given.data(), given.data(), std::ssize(given), moduli[i]); carry != 0)
      given.push_back(carry);

  for (Word n = ~Word{0} >> (64 - modulus_bits); product.exponent < capacity_bits; --n) {
    if (n < 2)
      fail_too_few(capacity_bits, modulus_bits);
    if (is_prime(n) && mpn_mod_1(given.data(), std::ssize(given), n) != 0)
      product.multiply(moduli.emplace_back(n));
  }
  return moduli;
}

} // namespace sunzi

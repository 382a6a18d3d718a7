// Derives all roots and joining constants from the few numbers in tables/transform_primes.hpp.
#include "fft/ntt/primes.hpp"

#include "support/limbs.hpp"

namespace sunzi::ntt {
namespace {

template <size_t bytes> void fill(ProductTable<bytes> &table, const Word *factors, const Prime &prime) {
  for (Word *part : table.parts) {
    part[0] = 1;
    for (size_t bit = 1; bit < 256; bit *= 2, ++factors)
      for (size_t j = 0; j < bit; ++j)
        part[bit + j] = prime.times(part[j], *factors);
  }
}

void write_digits(Word *digits, size_t count, const mp_limb_t (&x)[most_primes], unsigned digit_bits) {
  for (size_t k = 0; k < count; ++k) {
    extract_limbs(digits + k, 1, {x, most_primes}, k * digit_bits);
    digits[k] &= low_mask(digit_bits);
  }
}

} // namespace

void set_up(Prime &prime, const TransformPrimes &family, size_t index) {
  const auto &member = family.members[index];
  const Word p = member.p;
  prime.p = p;
  prime.divisor = make_divisor(p);
  prime.reciprocal = 1 / static_cast<double>(p);
  prime.radix = (Word{1} << 52) % p;
  prime.inverse = inverse_mod(p, Word{1} << 52);

  // Bit b of an index stands for a root of order 2^(b + 2).
  Word factors[32] = {}, unity = member.root_of_unity;
  for (unsigned twos = family.twos; twos != 0; --twos, unity = prime.times(unity, unity))
    if (twos >= 2)
      factors[twos - 2] = prime.times(prime.times(unity, unity), unity);
  fill(prime.roots, factors, prime);
  prime.cube_roots[0] = 1;
  prime.cube_roots[1] = unity;
  prime.cube_roots[2] = prime.times(unity, unity);

  factors[0] = member.root_of_two;
  for (size_t bit = 1; bit < 24; ++bit)
    factors[bit] = prime.times(factors[bit - 1], factors[bit - 1]);
  fill(prime.roots_of_two, factors, prime);
}

Joining joining_of(const TransformPrimes &family, size_t primes, unsigned digit_bits) {
  Joining joining{};
  mp_limb_t product[most_primes] = {1}, cofactor[most_primes];
  for (size_t i = 0; i < primes; ++i)
    mpn_mul_1(product, product, most_primes, family.members[i].p);
  for (size_t i = 0; i < primes; ++i) {
    const Word p = family.members[i].p;
    mpn_divexact_1(cofactor, product, most_primes, p);
    joining.inverse_cofactors[i] = inverse_mod(mpn_mod_1(cofactor, most_primes, p), p);
    write_digits(joining.cofactor_digits[i], primes - 1, cofactor, digit_bits);
  }
  mpn_neg(product, product, most_primes);
  write_digits(joining.complement_digits, primes, product, digit_bits);
  return joining;
}

} // namespace sunzi::ntt

// Finds the RSA moduli that share a prime with another, by Bernstein's batch GCD. With P the product of all, N shares
// just the primes of gcd(N, P/N), and a big basis gives every P/N mod N.
//
// usage: batch_gcd [KEYS]
#include <sunzi/sunzi.hpp>

#include <iostream>
#include <map>

namespace {

using Integers = std::vector<mpz_class>;
using Factors = std::map<std::size_t, mpz_class>; // by key

Factors shared_factors(const Integers &keys) {
  const Integers others = sunzi::BigBasis(keys, sunzi::Options().memory_budget(SIZE_MAX)).cofactors();
  Factors factors;
  for (std::size_t i = 0; i < keys.size(); ++i)
    if (const mpz_class factor = gcd(others[i], keys[i]); factor != 1)
      factors[i] = factor;
  return factors;
}

// Moduli of 512 bits or so, from a fixed seed. One key in 64 takes a prime from the key 40 before it.
Integers generate(std::size_t count, Factors &planted) {
  gmp_randclass random(gmp_randinit_default);
  Integers primes(2 * count), keys(count);
  for (mpz_class &p : primes)
    mpz_nextprime(p.get_mpz_t(), mpz_class(random.get_z_bits(255) + (mpz_class(1) << 255)).get_mpz_t());
  for (std::size_t i = 0; i < count; ++i) {
    if (i % 64 == 63)
      planted[i] = planted[i - 40] = primes[2 * i] = primes[2 * (i - 40)];
    keys[i] = primes[2 * i] * primes[2 * i + 1];
  }
  return keys;
}

} // namespace

int main(int argc, char **argv) try {
  mpz_class count = 1000;
  if (argc > 2 || (argc == 2 && count.set_str(argv[1], 10) != 0) || count < 1 || count > 10'000'000)
    throw std::invalid_argument("usage: batch_gcd [KEYS], with 1 to 10000000 keys");
  Factors planted;
  const Factors found = shared_factors(generate(count.get_ui(), planted));
  for (const auto &[key, factor] : found)
    std::cout << "key " << key << " has the factor " << factor << '\n';
  std::cout << found.size() << " weak keys found, of " << planted.size() << " planted among " << count << '\n';
  return found == planted ? 0 : 1;
} catch (const std::exception &error) {
  std::cerr << error.what() << '\n';
  return 2;
}

// A change of RNS base, as homomorphic encryption makes it. A polynomial has a row of coefficients for each prime,
// behind pointers. It is extended from the primes of Q to those of P, and then decrypted as in BFV: x becomes round(t
// x/Q) mod t.
#include <sunzi/sunzi.hpp>

#include <iostream>

namespace {

constexpr std::size_t degree = 4096;

struct Polynomial {
  explicit Polynomial(std::size_t primes) : towers(primes, std::vector<std::uint64_t>(degree)) {
    for (auto &tower : towers)
      rows.push_back(tower.data());
  }

  std::vector<std::vector<std::uint64_t>> towers;
  std::vector<std::uint64_t *> rows;
};

} // namespace

int main() try {
  const sunzi::Basis q = sunzi::Basis::primes(470, 60), p = sunzi::Basis::primes(200, 50);
  const std::uint64_t t[] = {65537};

  // The message is k in coefficient k, scaled up by Q/t, under some noise.
  gmp_randclass random(gmp_randinit_default);
  std::vector<mpz_class> xs(degree);
  for (unsigned k = 0; k < degree; ++k)
    xs[k] = q.product() * k / 65537 - random.get_z_bits(400);
  Polynomial on_q(q.count()), on_p(p.count()), expected(p.count()), message(1);
  q.reduce_to(sunzi::by_modulus(on_q.rows), xs);

  const sunzi::Extension to_p(q, p.moduli()), decrypt(q, t, 65537, q.product());
  to_p.extend(sunzi::by_modulus(on_p.rows), sunzi::by_modulus(on_q.rows), degree, sunzi::Range::Signed);
  decrypt.extend(sunzi::by_modulus(message.rows), sunzi::by_modulus(on_q.rows), degree, sunzi::Range::Signed);

  p.reduce_to(sunzi::by_modulus(expected.rows), xs);
  bool right = on_p.towers == expected.towers;
  for (std::size_t k = 0; k < degree; ++k)
    right = right && message.rows[0][k] == k;
  std::cout << (right ? "extended and decrypted exactly\n" : "wrong\n");
  return right ? 0 : 1;
} catch (const std::exception &error) {
  std::cerr << error.what() << '\n';
  return 2;
}

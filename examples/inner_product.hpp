// A rational inner product modulo many primes. Nothing swells on the way, so plain arithmetic is faster: this shows the
// loop at its simplest, with a bound that makes the result a proof.
#pragma once

#include "residue.hpp"

#include <sunzi/sunzi.hpp>

namespace examples {

template <class Field> Field plain_inner_product(const std::vector<Field> &xs, const std::vector<Field> &ys) {
  Field sum = 0;
  for (std::size_t k = 0; k < xs.size(); ++k)
    sum = sum + xs[k] * ys[k];
  return sum;
}

inline mpq_class inner_product(const std::vector<mpq_class> &xs, const std::vector<mpq_class> &ys) {
  const auto bits = [](const mpz_class &x) { return mpz_sizeinbase(x.get_mpz_t(), 2); };
  std::size_t den_bits = 1, term_bits = 0;
  for (std::size_t k = 0; k < xs.size(); ++k) {
    den_bits += bits(xs[k].get_den()) + bits(ys[k].get_den());
    term_bits = std::max(term_bits, bits(xs[k].get_num()) + bits(ys[k].get_num()));
  }
  sunzi::Builder builder = sunzi::Builder::rational(1, den_bits + term_bits + bits(xs.size()), den_bits);
  builder.modulus_bits(63).run([&](sunzi::Image &image) {
    Residue::prime = image.prime;
    const auto x = residues_of(xs), y = residues_of(ys);
    if (!x || !y)
      return sunzi::Verdict::Skip;
    image.residues[0] = plain_inner_product(*x, *y).value;
    return sunzi::Verdict::Good;
  });
  return builder.rationals()[0];
}

} // namespace examples

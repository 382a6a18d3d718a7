// The Frobenius normal form of a rational matrix: companion matrices of its invariant factors, down the diagonal.
//
// A prime can be bad in two ways. One that divides a denominator is plain to see, and is skipped. Another splits the
// form into more or smaller blocks, and its image looks as good as any. But the sum of the first k degrees can only
// fall, for every k. So the sum of those sums is a grade, and the builder keeps the images of the highest alone.
#pragma once

#include "invariant_factors.hpp"
#include "residue.hpp"

#include <sunzi/sunzi.hpp>

namespace examples {

using Factors = std::vector<Polynomial<mpq_class>>;

// An image is the n coefficients below the leading ones, then n places for the degrees.
inline sunzi::Verdict frobenius_image(sunzi::Image &image, const std::vector<mpq_class> &a, std::size_t n) {
  Residue::prime = image.prime;
  const auto residues = residues_of(a);
  if (!residues)
    return sunzi::Verdict::Skip;
  const auto factors = invariant_factors(*residues, n);
  for (std::size_t k = 0, filled = 0; k < n; ++k, image.grade += filled)
    for (std::size_t j = 0; k < factors.size() && j + 1 < factors[k].size(); ++j) {
      image.residues[filled++] = factors[k][j].value;
      ++image.residues[n + k];
    }
  return sunzi::Verdict::Good;
}

// With D the product of the denominators and R above every eigenvalue, a coefficient is a fraction over D^n, and below
// (1 + R)^n. That is far too much, so the loop ends early; its random primes also make it unlikely that all are bad.
inline sunzi::Builder frobenius_builder(const std::vector<mpq_class> &a, std::size_t n,
                                        const sunzi::Options &options = {}) {
  std::size_t den_bits = 1;
  mpz_class radius = 1;
  for (const mpq_class &q : a) {
    den_bits += q.get_den() == 1 ? 0 : n * mpz_sizeinbase(q.get_den_mpz_t(), 2);
    radius += abs(q.get_num());
  }
  const std::size_t num_bits = den_bits + n * mpz_sizeinbase(radius.get_mpz_t(), 2);
  sunzi::Builder builder = sunzi::Builder::rational(2 * n, num_bits, den_bits, options);
  builder.modulus_bits(63).termination(sunzi::Termination::Amortised, 1e-20);
  return builder;
}

inline Factors frobenius_factors(const std::vector<mpq_class> &a, std::size_t n, sunzi::Builder builder) {
  const std::vector<mpq_class> found =
      builder.run([&](sunzi::Image &image) { return frobenius_image(image, a, n); }).rationals();
  Factors factors;
  for (std::size_t filled = 0; filled < n; filled += factors.back().size() - 1) {
    const std::size_t degree = found.at(n + factors.size()).get_num().get_ui();
    factors.emplace_back(&found[filled], &found.at(filled + degree)).emplace_back(1);
  }
  return factors;
}

inline Factors frobenius_factors(const std::vector<mpq_class> &a, std::size_t n) {
  return frobenius_factors(a, n, frobenius_builder(a, n));
}

inline Polynomial<mpq_class> minimal_polynomial(const Factors &factors) {
  return factors.empty() ? Polynomial<mpq_class>{1} : factors[0];
}

inline Polynomial<mpq_class> characteristic_polynomial(const Factors &factors) {
  Polynomial<mpq_class> product{1};
  for (const Polynomial<mpq_class> &factor : factors) {
    Polynomial<mpq_class> next;
    for (std::size_t k = 0; k < product.size(); ++k)
      take_off(next, mpq_class(-product[k]), k, factor);
    product.swap(next);
  }
  return product;
}

// Row-major.
inline std::vector<mpq_class> frobenius_form(const Factors &factors, std::size_t n) {
  std::vector<mpq_class> form(n * n);
  std::size_t corner = 0;
  for (const Polynomial<mpq_class> &factor : factors) {
    const std::size_t degree = factor.size() - 1;
    for (std::size_t k = 0; k < degree; ++k) {
      form[(corner + k) * n + corner + degree - 1] = -factor[k];
      if (k != 0)
        form[(corner + k) * n + corner + k - 1] = 1;
    }
    corner += degree;
  }
  return form;
}

} // namespace examples

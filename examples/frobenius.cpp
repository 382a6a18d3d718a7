// Prints the Frobenius normal form of a small matrix, with its two polynomials, and checks them against mpq_class.
#include "frobenius.hpp"

#include <iostream>

namespace {

void print(const char *title, const std::vector<mpq_class> &values, std::size_t per_line) {
  std::cout << title << ":\n";
  for (std::size_t k = 0; k < values.size(); ++k)
    std::cout << '\t' << values[k] << ((k + 1) % per_line == 0 ? "\n" : "");
}

} // namespace

int main() try {
  constexpr std::size_t n = 3;
  const mpq_class half(1, 2);
  const std::vector<mpq_class> a{half, 0, 0, 0, half, 0, 15, 5, mpq_class(11, 2)};

  // The primes 2 and 5 are bad, one in each way. Random ones would hardly ever be, so these go in by hand.
  sunzi::Builder builder = examples::frobenius_builder(a, n);
  for (const std::uint64_t prime : {2, 5}) {
    std::vector<std::uint64_t> residues(2 * n);
    sunzi::Image image{prime, residues.data(), residues.size(), 0, nullptr, nullptr};
    const sunzi::Verdict verdict = examples::frobenius_image(image, a, n);
    builder.put(prime, residues, verdict, image.grade);
  }

  const examples::Factors factors = examples::frobenius_factors(a, n, std::move(builder));
  print("normal form", examples::frobenius_form(factors, n), n);
  print("characteristic polynomial, from the constant up", examples::characteristic_polynomial(factors), n + 1);
  print("minimal polynomial", examples::minimal_polynomial(factors), factors[0].size());
  return factors == examples::invariant_factors(a, n) ? 0 : 1;
} catch (const std::exception &error) {
  std::cerr << error.what() << '\n';
  return 2;
}

// Squares a batch of integers by squaring their residues.
#include <sunzi/sunzi.hpp>

#include <iostream>

int main() try {
  const std::size_t n = 1000;
  std::vector<mpz_class> xs(n), squares(n);
  for (std::size_t k = 0; k < n; ++k)
    xs[k] = (mpz_class(1) << 500) - k;

  const auto basis = sunzi::Basis::primes(1001, 31);
  std::vector<std::uint64_t> rows(basis.count() * n);
  basis.reduce_batch(rows, n, xs);
  for (std::size_t j = 0; j < rows.size(); ++j)
    rows[j] = rows[j] * rows[j] % basis.moduli()[j / n];
  basis.reconstruct_batch(squares, rows, n);

  std::cout << squares.back() << '\n';
  return squares.back() == xs.back() * xs.back() ? 0 : 1;
} catch (const std::exception &error) {
  std::cerr << error.what() << '\n';
  return 1;
}

// Prints the inner product of two random rational vectors, and checks it against mpq_class.
#include "inner_product.hpp"

#include <iostream>

int main() try {
  gmp_randclass random(gmp_randinit_default);
  std::vector<mpq_class> xs = examples::random_rationals(16, random);
  const std::vector<mpq_class> ys = examples::random_rationals(16, random);
  // The first prime divides this denominator, and is skipped.
  xs[0] = mpq_class(1, (1UL << 63) - 25);
  const mpq_class product = examples::inner_product(xs, ys);
  std::cout << product << '\n';
  return product == examples::plain_inner_product(xs, ys) ? 0 : 1;
} catch (const std::exception &error) {
  std::cerr << error.what() << '\n';
  return 2;
}

// Matrices, radix conversion and polynomials amid a host's threads and floating-point settings. These also run under
// ThreadSanitizer.
#include "tests/matrices.hpp"
#include "tests/reference.hpp"

#include <cfenv>
#include <numeric>

namespace sunzi::tests {
namespace {

// `scale` sets the sizes.
bool applications_are_right(size_t scale, const Options &options) {
  Random random;
  bool right = true;
  for (const auto &[n, bits] :
       {std::pair<size_t, size_t>{2, 2000 * scale}, {3, 20'000}, {14 * scale, 9}, {10 + 5 * scale, 500}}) {
    const IntegerMatrix a = random_matrix(random, n, n, bits), b = random_matrix(random, n, n, bits);
    IntegerMatrix c(n, n);
    matrix_mul(c.view(), a.view(), b.view(), options);
    right = right && c.entries == plain_product(a, b).entries;
  }
  const IntegerMatrix square = random_matrix(random, 10, 10, 100);
  right = right && matrix_det_probable(square.view(), 1e-15, options) == plain_determinant(square);
  const Integers diagonal = hard_diagonals(random, 60 + 20 * scale)[0];
  right = right && matrix_det(with_diagonal(random, diagonal, 4).view(), options) == product_of_all(diagonal);

  const mpz_class x = random.magnitude(60'000 * scale);
  right = right && to_decimal(x, options) == x.get_str() && from_digits(to_digits(x, 7, options), 7, options) == x;

  std::vector<uint64_t> points(300 * scale), line(points.size());
  std::iota(points.begin(), points.end(), 0);
  line[1] = 1;
  const PolyBasis basis = PolyBasis::points(points, 1'000'003, options);
  return right && basis.reduce(line) == points && basis.reconstruct(points) == line;
}

TEST_CASE("applications share their work among threads" * doctest::test_suite("long")) {
  CHECK(applications_are_right(10, Options().threads(3)));
}

#if defined(__GLIBC__) && defined(__x86_64__)
TEST_CASE("applications do not mind the rounding mode or traps" * doctest::test_suite("long")) {
  std::feclearexcept(FE_ALL_EXCEPT);
  std::fesetround(FE_UPWARD);
  feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW | FE_UNDERFLOW);
  const bool right = applications_are_right(1, {});
  fedisableexcept(FE_ALL_EXCEPT);
  std::fesetround(FE_TONEAREST);
  CHECK(right);
}
#endif

} // namespace
} // namespace sunzi::tests

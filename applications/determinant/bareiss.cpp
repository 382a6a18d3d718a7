// Bareiss's elimination, from "Sylvester's identity and multistep integer-preserving Gaussian elimination". After step
// k, each entry is a minor of order k + 1, so the division by the pivot before is exact. It wins on small orders, where
// the loop's set-up and conversions would outweigh the elimination.
#include "applications/determinant/methods.hpp"
#include "kernels/mul/integers.hpp"

namespace sunzi::applications {
namespace {

// Brings the shortest entry of the rest that is not zero to (k, k), and keeps the determinant. False if there is none.
// Every later entry is a minor with the pivots in it.
bool choose_pivot(matrix::Output m, size_t k) {
  size_t row = k, column = k, least_limbs = SIZE_MAX;
  m.rows_from(k, m.rows).columns_from(k, m.rows).for_each([&](mpz_srcptr x, size_t i, size_t j) {
    if (mpz_sgn(x) != 0 && mpz_size(x) < least_limbs) {
      least_limbs = mpz_size(x);
      row = k + i;
      column = k + j;
    }
  });
  const auto turn = [](mpz_ptr x, mpz_ptr y) {
    mpz_swap(x, y);
    mpz_neg(x, x);
  };
  for (size_t j = k; row != k && j < m.rows; ++j)
    turn(m.at(row, j), m.at(k, j));
  for (size_t i = k; column != k && i < m.rows; ++i)
    turn(m.at(i, column), m.at(i, k));
  return least_limbs != SIZE_MAX;
}

} // namespace

Integer fraction_free(matrix::Input a, const sunzi_options &options) {
  const size_t n = a.rows;
  Integer pivot(1), term;
  if (n == 0)
    return pivot;
  matrix::OwnedMatrix copy(n, n);
  const matrix::Output m = copy.output();
  a.for_each([&](mpz_srcptr x, size_t i, size_t j) { mpz_set(m.at(i, j), x); });
  for (size_t k = 0; k < n; ++k) {
    if (!choose_pivot(m, k))
      return {};
    for (size_t i = k + 1; i < n; ++i)
      for (size_t j = k + 1; j < n; ++j) {
        options.report_progress(k * n + i - 1, n * n);
        set_product(m.at(i, j), m.at(i, j), m.at(k, k), options);
        set_product(term, m.at(i, k), m.at(k, j), options);
        mpz_sub(term, m.at(i, j), term);
        mpz_divexact(m.at(i, j), term, pivot);
      }
    mpz_swap(pivot, m.at(k, k));
  }
  options.report_progress(n * n, n * n);
  return pivot;
}

} // namespace sunzi::applications

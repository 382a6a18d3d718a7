// Bareiss's elimination, from "Sylvester's identity and multistep integer-preserving Gaussian elimination". After step
// k, each entry is a minor of order k + 1, so the division by the pivot before is exact. It wins on small orders, where
// the loop's set-up and conversions would outweigh the elimination.
#include "applications/determinant/methods.hpp"
#include "kernels/mul/integers.hpp"

#include <utility>

namespace sunzi::applications {
namespace {

// Brings the shortest entry of the rest that is not zero to (k, k), and keeps the determinant. Every later entry is a
// minor with the pivots in it. The first column is not all zeros.
void choose_pivot(matrix::Output m, size_t k) {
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
}

// x = (x pivot - a b) / last_pivot.
void eliminate_entry(mpz_ptr x, mpz_srcptr pivot, mpz_srcptr a, mpz_srcptr b, mpz_srcptr last_pivot, mpz_ptr term,
                     const sunzi_options &options) {
  const auto is_one = [](mpz_srcptr y) { return y->_mp_size == 1 && low_word(y) == 1; };
  set_product(term, a, b, options);
  if (!is_one(pivot))
    set_product(x, x, pivot, options);
  mpz_sub(is_one(last_pivot) ? x : term, x, term);
  if (!is_one(last_pivot))
    mpz_divexact(x, term, last_pivot);
}

} // namespace

bool eliminate_in_integers(mpz_ptr det, matrix::Input a, double most_ps, const sunzi_options &options) {
  const size_t n = a.rows;
  const auto mean_bits = [](matrix::Input rest) {
    size_t bits = 0;
    rest.for_each([&](mpz_srcptr x, size_t, size_t) { bits += bit_count(x); });
    return bits / greater(rest.count(), 1);
  };
  size_t bits = mean_bits(a);
  if (integer_elimination_ps(n, bits, 0) > most_ps)
    return false;
  Integer pivot(1), term;
  matrix::OwnedMatrix copy(n, n);
  const matrix::Output m = copy.output();
  a.for_each([&](mpz_srcptr x, size_t i, size_t j) {
    room_in(m.at(i, j), 2 * mpz_size(x) + 2);
    mpz_set(m.at(i, j), x);
  });
  for (size_t k = 0; k < n; ++k) {
    const matrix::Input rest = copy.input().rows_from(k, n).columns_from(k, n);
    if (sizes_of(rest.columns_from(0, 1)).nonzero == 0) {
      pivot = Integer();
      break;
    }
    const size_t bits_before = std::exchange(bits, mean_bits(rest));
    if (integer_elimination_ps(n - k, bits, greater(bits, bits_before) - bits_before) > most_ps)
      return false;
    choose_pivot(m, k);
    for (size_t i = k + 1; i < n; ++i)
      for (size_t j = k + 1; j < n; ++j) {
        options.report_progress(k * n + i - 1, n * n);
        eliminate_entry(m.at(i, j), m.at(k, k), m.at(i, k), m.at(k, j), pivot, term, options);
      }
    mpz_swap(pivot, m.at(k, k));
  }
  options.report_progress(n * n, n * n);
  mpz_swap(det, pivot);
  return true;
}

} // namespace sunzi::applications

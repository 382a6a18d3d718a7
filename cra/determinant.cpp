#include "cra/determinant.hpp"

#include "cra/determinant_loop.hpp"
#include "kernels/matrix/hadamard.hpp"

namespace sunzi::cra {
namespace {

using matrix::Approximation;
using matrix::Input;
using Fractions = matrix::View<mpq_srcptr>;

constexpr size_t most_fraction_free_order = 8;
// Up to this many bits in a line's common denominator, it is cheaper to clear it once than modulo each prime.
constexpr size_t most_cleared_bits = 256;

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

// Bareiss, "Sylvester's identity and multistep integer-preserving Gaussian elimination".
Integer fraction_free(Input a, const sunzi_options &options) {
  const size_t n = a.rows;
  Integer pivot, term;
  mpz_set_ui(pivot, 1);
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

// The lcm of the denominators of each row, or of each column.
std::vector<Integer> common_denominators(Fractions a, bool of_rows) {
  std::vector<Integer> lcms(a.rows);
  for (Integer &lcm : lcms)
    mpz_set_ui(lcm, 1);
  a.for_each([&](mpq_srcptr q, size_t i, size_t j) {
    mpz_ptr lcm = lcms[of_rows ? i : j];
    if (mpq_sgn(q) != 0)
      mpz_lcm(lcm, lcm, mpq_denref(q));
  });
  return lcms;
}

size_t total_bits(const std::vector<Integer> &xs) {
  size_t bits = 0;
  for (const Integer &x : xs)
    bits += bit_count(x);
  return bits;
}

Integer product_of(std::vector<Integer> xs, const sunzi_options &options) {
  for (size_t step = 1; step < xs.size(); step *= 2)
    for (size_t i = 0; i + step < xs.size(); i += 2 * step)
      set_product(xs[i], xs[i], xs[i + step], options);
  return std::move(xs[0]);
}

// Each row, or each column, times its common denominator. That takes half the primes that a rational reconstruction of
// the determinant would.
class ClearedMatrix {
public:
  explicit ClearedMatrix(Fractions a) : a_(a), lcms_(common_denominators(a, true)) {
    std::vector<Integer> of_columns = common_denominators(a, false);
    by_rows_ = total_bits(lcms_) <= total_bits(of_columns);
    if (!by_rows_)
      lcms_.swap(of_columns);
  }

  rational::Fraction determinant(Word certainty, const sunzi_options &options) && {
    if (options.device == nullptr &&
        (a_.rows <= most_fraction_free_order || total_bits(lcms_) <= most_cleared_bits * a_.rows))
      return {cra::determinant(written_out(options).input(), certainty, options),
              product_of(std::move(lcms_), options)};
    const Word bits = bound_bits();
    Integer scale = product_of(std::move(lcms_), options), one;
    mpz_set_ui(one, 1);
    const auto part = [&](size_t k) -> mpz_srcptr {
      if (k < a_.count())
        return mpq_numref(a_[k]);
      return mpq_sgn(a_[k - a_.count()]) != 0 ? mpq_denref(a_[k - a_.count()]) : static_cast<mpz_ptr>(one);
    };
    return {scaled_determinant({a_.rows, part, scale, bits}, certainty, options), std::move(scale)};
  }

private:
  [[nodiscard]] mpz_srcptr lcm_at(size_t i, size_t j) const { return lcms_[by_rows_ ? i : j]; }

  [[nodiscard]] matrix::OwnedMatrix written_out(const sunzi_options &options) const {
    matrix::OwnedMatrix cleared(a_.rows, a_.rows);
    a_.for_each([&](mpq_srcptr q, size_t i, size_t j) {
      mpz_ptr x = cleared.output().at(i, j);
      if (mpq_sgn(q) != 0) {
        mpz_divexact(x, lcm_at(i, j), mpq_denref(q));
        set_product(x, x, mpq_numref(q), options);
      }
    });
    return cleared;
  }

  [[nodiscard]] Word bound_bits() const {
    matrix::HadamardBound bound(a_.rows);
    a_.for_each([&](mpq_srcptr q, size_t i, size_t j) {
      bound.add(i, j, {Approximation(mpq_numref(q)), Approximation(lcm_at(i, j)), Approximation(mpq_denref(q))});
    });
    return bound.bits();
  }

  Fractions a_;
  std::vector<Integer> lcms_;
  bool by_rows_;
};

} // namespace

Integer determinant(Input a, Word certainty, const sunzi_options &options) {
  if (a.rows <= (options.device == nullptr ? most_fraction_free_order : 0))
    return fraction_free(a, options);
  matrix::HadamardBound bound(a.rows);
  a.for_each([&](mpz_srcptr x, size_t i, size_t j) { bound.add(i, j, Approximation(x)); });
  return scaled_determinant({a.rows, [a](size_t k) { return a[k]; }, nullptr, bound.bits()}, certainty, options);
}

rational::Fraction determinant(Fractions a, Word certainty, const sunzi_options &options) {
  rational::Fraction det;
  mpz_set_ui(det.num, 1);
  mpz_set_ui(det.den, 1);
  if (a.rows != 0)
    det = ClearedMatrix(a).determinant(certainty, options);
  Integer common;
  cancel(det, common, options);
  return det;
}

} // namespace sunzi::cra

// The determinant of fractions, as that of integers over a known denominator. Each row, or each column, is multiplied
// by the lcm of its denominators. That takes half the primes that a rational reconstruction of the determinant would.
#include "applications/determinant/determinant.hpp"
#include "applications/determinant/hadamard.hpp"
#include "applications/determinant/methods.hpp"
#include "costs/crossovers.hpp"
#include "kernels/binary_tree/long_product.hpp"

#include <algorithm>

namespace sunzi::applications {
namespace {

using Fractions = matrix::View<mpq_srcptr>;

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

class ClearedMatrix {
public:
  explicit ClearedMatrix(Fractions a) : a_(a), lcms_(common_denominators(a, true)) {
    std::vector<Integer> of_columns = common_denominators(a, false);
    by_rows_ = total_bits(lcms_) <= total_bits(of_columns);
    if (!by_rows_)
      lcms_.swap(of_columns);
  }

  // The integers are written out if they stay short. Otherwise each prime clears the denominators for itself.
  [[nodiscard]] rational::Fraction determinant(Word certainty, const sunzi_options &options) const {
    Integer num, den = scale(options), one(1);
    if (options.device == nullptr &&
        (a_.rows <= costs::most_expanded_order || total_bits(lcms_) <= costs::most_cleared_bits * a_.rows)) {
      applications::determinant(num, written_out(options).input(), certainty, options);
      return {std::move(num), std::move(den)};
    }
    const auto part = [&](size_t k) -> mpz_srcptr {
      if (k < a_.count())
        return mpq_numref(a_[k]);
      return mpq_sgn(a_[k - a_.count()]) != 0 ? mpq_denref(a_[k - a_.count()]) : static_cast<mpz_ptr>(one);
    };
    Problem problem{a_.rows, {}, bound_bits()};
    for (size_t k = 0; k < 2 * a_.count(); ++k) {
      problem.entries.most_bits = greater(problem.entries.most_bits, bit_count(part(k)));
      problem.entries.limbs += mpz_size(part(k));
    }
    return {scaled_determinant({problem, part, den}, {}, certainty, options), std::move(den)};
  }

private:
  [[nodiscard]] mpz_srcptr lcm_at(size_t i, size_t j) const { return lcms_[by_rows_ ? i : j]; }

  [[nodiscard]] Integer scale(const sunzi_options &options) const {
    std::vector<Limbs> factors(lcms_.size());
    std::ranges::transform(lcms_, factors.begin(), magnitude);
    return Integer(trimmed(product_of(factors, options)));
  }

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
    HadamardBound bound(a_.rows);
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

rational::Fraction determinant(Fractions a, Word certainty, const sunzi_options &options) {
  rational::Fraction det =
      a.rows != 0 ? ClearedMatrix(a).determinant(certainty, options) : rational::Fraction{Integer(1), Integer(1)};
  Integer common;
  cancel(det, common, options);
  return det;
}

} // namespace sunzi::applications

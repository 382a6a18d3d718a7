// Products and determinants of matrices.
#include "api/boundary.hpp"
#include "applications/determinant/determinant.hpp"
#include "kernels/matrix/product.hpp"

#include <optional>

using namespace sunzi;

namespace {

template <class Pointer>
SUNZI_INLINE matrix::View<Pointer> checked_matrix(Pointer entries, const char *name, size_t rows, size_t columns,
                                                  size_t stride) {
  if (rows == 0 || columns == 0)
    return {entries, rows, columns, columns};
  if (rows > 1 && stride < columns)
    fail(SUNZI_INVALID_ARGUMENT, "%s has %zu columns, but a leading dimension of %zu", name, columns, stride);
  if (full_product(rows - 1, stride) + columns > uint64_t{1} << 48)
    fail(SUNZI_TOO_LARGE, "%s spans more than the limit of 2^48 entries", name);
  require_pointer(entries, name);
  return {entries, rows, columns, rows > 1 ? stride : columns};
}

using Probability = std::optional<double>; // of failure; none for a proof

SUNZI_INLINE sunzi_status find_determinant(mpz_ptr det, mpz_srcptr a, size_t lda, size_t n, Probability probability,
                                           const sunzi_options *options) {
  return guarded([=]() __attribute__((always_inline)) {
    require_pointer(det, "det");
    const matrix::Input view = checked_matrix(a, "a", n, n, lda);
    const Word certainty = probability ? certainty_of(*probability) : 0;
    if (applications::tiny_determinant(det, view, or_defaults(options)))
      return;
    [[maybe_unused]] const NearestRounding rounding;
    applications::determinant(det, view, certainty, or_defaults(options));
  });
}

sunzi_status find_determinant(mpq_ptr det, mpq_srcptr a, size_t lda, size_t n, Probability probability,
                              const sunzi_options *options) {
  return computing_on(det, "det", [&] {
    const auto view = checked_matrix(a, "a", n, n, lda);
    view.for_each([](mpq_srcptr q, size_t i, size_t j) {
      if (mpz_sgn(mpq_denref(q)) == 0)
        fail(SUNZI_INVALID_ARGUMENT, "the entry in row %zu and column %zu has the denominator 0", i, j);
    });
    applications::determinant(view, probability ? certainty_of(*probability) : 0, or_defaults(options)).move_to(det);
  });
}

} // namespace

sunzi_status sunzi_matrix_mul(mpz_ptr c, size_t ldc, mpz_srcptr a, size_t lda, mpz_srcptr b, size_t ldb, size_t m,
                              size_t k, size_t n, const sunzi_options *options) {
  return guarded([=]() __attribute__((always_inline)) {
    const matrix::Output product = checked_matrix(c, "c", m, n, ldc);
    const matrix::Input left = checked_matrix(a, "a", m, k, lda), right = checked_matrix(b, "b", k, n, ldb);
    if (matrix::multiply_short(product, left, right, or_defaults(options)))
      return;
    [[maybe_unused]] const NearestRounding rounding;
    matrix::multiply(product, left, right, or_defaults(options));
  });
}

sunzi_status sunzi_matrix_det(mpz_ptr det, mpz_srcptr a, size_t lda, size_t n, const sunzi_options *options) {
  return find_determinant(det, a, lda, n, {}, options);
}

sunzi_status sunzi_matrix_det_rational(mpq_ptr det, mpq_srcptr a, size_t lda, size_t n, const sunzi_options *options) {
  return find_determinant(det, a, lda, n, {}, options);
}

sunzi_status sunzi_matrix_det_probable(mpz_ptr det, mpz_srcptr a, size_t lda, size_t n, double failure_probability,
                                       const sunzi_options *options) {
  return find_determinant(det, a, lda, n, failure_probability, options);
}

sunzi_status sunzi_matrix_det_rational_probable(mpq_ptr det, mpq_srcptr a, size_t lda, size_t n,
                                                double failure_probability, const sunzi_options *options) {
  return find_determinant(det, a, lda, n, failure_probability, options);
}

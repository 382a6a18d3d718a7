// The C++ form of sunzi/matrix.h.
#ifndef SUNZI_MATRIX_HPP
#define SUNZI_MATRIX_HPP

#include <sunzi/core.hpp>

#include <vector>

namespace sunzi {
inline namespace v1 {

// Entry (i, j) is entries[i * stride + j]. It throws if the entries are too few.
template <class T> class MatrixView {
public:
  MatrixView(Span<T> entries, std::size_t rows, std::size_t columns) : MatrixView(entries, rows, columns, columns) {}
  MatrixView(Span<T> entries, std::size_t rows, std::size_t columns, std::size_t stride)
      : entries_(entries), rows_(rows), columns_(columns), stride_(stride) {
    if (rows != 0 && columns != 0 &&
        (entries.size() < columns || (stride != 0 && (entries.size() - columns) / stride < rows - 1)))
      throw Error(SUNZI_INVALID_ARGUMENT, std::to_string(entries.size()) + " entries for a matrix of " + shape());
  }
  template <class Mutable, class = std::enable_if_t<std::is_same_v<const Mutable, T>>>
  MatrixView(const MatrixView<Mutable> &other)
      : MatrixView(other.entries(), other.rows(), other.columns(), other.stride()) {}

  [[nodiscard]] Span<T> entries() const noexcept { return entries_; }
  [[nodiscard]] std::size_t rows() const noexcept { return rows_; }
  [[nodiscard]] std::size_t columns() const noexcept { return columns_; }
  [[nodiscard]] std::size_t stride() const noexcept { return stride_; }
  // Like "2 x 3".
  [[nodiscard]] std::string shape() const { return std::to_string(rows_) + " x " + std::to_string(columns_); }

private:
  Span<T> entries_;
  std::size_t rows_, columns_, stride_;
};

namespace detail {

template <class T> std::size_t order_of(const MatrixView<T> &a) {
  if (a.rows() != a.columns())
    throw Error(SUNZI_INVALID_ARGUMENT, "a matrix of " + a.shape() + " is not square");
  return a.rows();
}

} // namespace detail

inline void matrix_mul(MatrixView<mpz_class> c, MatrixView<const mpz_class> a, MatrixView<const mpz_class> b,
                       const Options &options = {}) {
  if (a.columns() != b.rows() || c.rows() != a.rows() || c.columns() != b.columns())
    throw Error(SUNZI_INVALID_ARGUMENT, a.shape() + " times " + b.shape() + " is not " + c.shape());
  detail::check(sunzi_matrix_mul(detail::adjacent(c.entries()), c.stride(), detail::adjacent(a.entries()), a.stride(),
                                 detail::adjacent(b.entries()), b.stride(), a.rows(), a.columns(), b.columns(),
                                 options.get()));
}

[[nodiscard]] inline mpz_class matrix_det(MatrixView<const mpz_class> a, const Options &options = {}) {
  mpz_class det;
  detail::check(
      sunzi_matrix_det(det.get_mpz_t(), detail::adjacent(a.entries()), a.stride(), detail::order_of(a), options.get()));
  return det;
}

[[nodiscard]] inline mpq_class matrix_det(MatrixView<const mpq_class> a, const Options &options = {}) {
  mpq_class det;
  detail::check(sunzi_matrix_det_rational(det.get_mpq_t(), detail::adjacent_rationals(a.entries()), a.stride(),
                                          detail::order_of(a), options.get()));
  return det;
}

[[nodiscard]] inline mpz_class matrix_det_probable(MatrixView<const mpz_class> a, double failure_probability,
                                                   const Options &options = {}) {
  mpz_class det;
  detail::check(sunzi_matrix_det_probable(det.get_mpz_t(), detail::adjacent(a.entries()), a.stride(),
                                          detail::order_of(a), failure_probability, options.get()));
  return det;
}

[[nodiscard]] inline mpq_class matrix_det_probable(MatrixView<const mpq_class> a, double failure_probability,
                                                   const Options &options = {}) {
  mpq_class det;
  detail::check(sunzi_matrix_det_rational_probable(det.get_mpq_t(), detail::adjacent_rationals(a.entries()), a.stride(),
                                                   detail::order_of(a), failure_probability, options.get()));
  return det;
}

} // namespace v1
} // namespace sunzi

#endif

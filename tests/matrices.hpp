// Matrices for tests, and their products and determinants by the obvious ways.
#pragma once

#include "tests/random.hpp"

#include <sunzi/sunzi.hpp>

namespace sunzi::tests {

// What lies between its rows is a marker.
template <class T> struct Matrix {
  Matrix(size_t row_count, size_t column_count, size_t gap = 0)
      : rows(row_count), columns(column_count), stride(columns + gap), entries(rows * stride, T(-77)) {}

  T &operator()(size_t i, size_t j) { return entries[i * stride + j]; }
  const T &operator()(size_t i, size_t j) const { return entries[i * stride + j]; }
  MatrixView<T> view() { return {entries, rows, columns, stride}; }
  [[nodiscard]] MatrixView<const T> view() const { return {entries, rows, columns, stride}; }

  template <class Entry> Matrix &fill(Entry entry) {
    for (size_t i = 0; i < rows; ++i)
      for (size_t j = 0; j < columns; ++j)
        (*this)(i, j) = entry(i, j);
    return *this;
  }

  size_t rows, columns, stride;
  std::vector<T> entries;
};

using IntegerMatrix = Matrix<mpz_class>;

inline IntegerMatrix random_matrix(Random &random, size_t rows, size_t columns, size_t bits) {
  return IntegerMatrix(rows, columns, random.between(0, 1) * 3).fill([&](size_t, size_t) {
    return random.integer(bits);
  });
}

inline IntegerMatrix plain_product(const IntegerMatrix &a, const IntegerMatrix &b, size_t gap = 0) {
  return IntegerMatrix(a.rows, b.columns, gap).fill([&](size_t i, size_t j) {
    mpz_class sum;
    for (size_t k = 0; k < a.columns; ++k)
      sum += a(i, k) * b(k, j);
    return sum;
  });
}

template <class T> mpq_class plain_determinant(const Matrix<T> &given) {
  const size_t n = given.rows;
  Matrix<mpq_class> a(n, n);
  a.fill(given);
  mpq_class det = 1;
  for (size_t k = 0; k < n; ++k) {
    for (size_t i = k + 1; i < n && a(k, k) == 0; ++i)
      for (size_t j = k; j < n; ++j)
        a(k, j) += a(i, j);
    det *= a(k, k);
    for (size_t i = k + 1; i < n && det != 0; ++i)
      for (size_t j = n; j-- != k;)
        a(i, j) -= a(i, k) / a(k, k) * a(k, j);
  }
  return det;
}

} // namespace sunzi::tests

// Matrices for tests, and their products and determinants by the obvious ways.
#pragma once

#include "kernels/matrix/views.hpp"
#include "tests/random.hpp"

#include <sunzi/sunzi.hpp>

#include <numeric>

namespace sunzi::tests {

// What lies between its rows is a marker.
template <class T> struct Matrix {
  Matrix(size_t row_count, size_t column_count, size_t gap = 0)
      : rows(row_count), columns(column_count), stride(columns + gap), entries(rows * stride, T(-77)) {}

  T &operator()(size_t i, size_t j) { return entries[i * stride + j]; }
  const T &operator()(size_t i, size_t j) const { return entries[i * stride + j]; }
  MatrixView<T> view() { return {entries, rows, columns, stride}; }
  [[nodiscard]] MatrixView<const T> view() const { return {entries, rows, columns, stride}; }

  template <class Entry> Matrix &fill(const Entry &entry) {
    for (size_t i = 0; i < rows; ++i)
      for (size_t j = 0; j < columns; ++j)
        (*this)(i, j) = entry(i, j);
    return *this;
  }

  size_t rows, columns, stride;
  std::vector<T> entries;
};

using IntegerMatrix = Matrix<mpz_class>;

inline matrix::Input input_of(const IntegerMatrix &a) {
  return {a.entries[0].get_mpz_t(), a.rows, a.columns, a.stride};
}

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

inline mpz_class product_of_all(const std::vector<mpz_class> &xs) {
  return std::accumulate(xs.begin(), xs.end(), mpz_class(1), std::multiplies<mpz_class>());
}

// The diagonal between two triangles of determinant 1, in the order that puts long entries first.
inline IntegerMatrix with_diagonal(Random &random, const std::vector<mpz_class> &diagonal, size_t bits) {
  const size_t n = diagonal.size();
  IntegerMatrix upper(n, n), lower(n, n);
  upper.fill([&](size_t i, size_t j) -> mpz_class { return (i < j ? random.integer(bits) : i == j) * diagonal[j]; });
  lower.fill([&](size_t i, size_t j) -> mpz_class { return i > j ? random.integer(bits) : i == j; });
  return plain_product(upper, lower);
}

// For matrices that are generic, are unimodular, have many invariant factors, have the first primes of each size that a
// determinant may take, and lack one or many rows of full rank.
inline std::vector<std::vector<mpz_class>> hard_diagonals(Random &random, size_t n) {
  std::vector all(6, std::vector<mpz_class>(n, 1));
  all[0][n / 2] = -1 - random.magnitude(200);
  for (size_t k = 0; k < n; ++k) {
    all[2][k] = k < n / 2 ? 6 : 360;
    all[5][k] = k % 3;
  }
  size_t place = 0;
  for (const unsigned bits : {24, 48, 50}) {
    const Basis first = Basis::primes(size_t{12} * bits, bits);
    for (const uint64_t prime : first.moduli())
      all[3][place++ % n] *= big(prime);
  }
  all[4][n / 3] = 0;
  return all;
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

// The calls that keep nothing: congruences, fractions, products, decimal text and matrices.
#pragma once

#include "python/native/calls.hpp"

namespace sunzi::python {

inline py::tuple solve(py::handle given_residues, py::handle given_moduli, bool is_signed, py::handle threads) {
  const Integers residues(Array(given_residues, "residues", 1, 1)), moduli(Array(given_moduli, "moduli", 1, 1));
  if (residues.count() != moduli.count())
    throw py::value_error(std::to_string(residues.count()) + " residues for " + std::to_string(moduli.count()) +
                          " moduli");
  const Options options(threads);
  IntegerResults solution(2);
  compute(residues.limbs() + moduli.limbs(), [&] {
    return sunzi_solve(solution, solution + 1, residues, moduli, moduli.count(), range_of(is_signed), options);
  });
  return py::make_tuple(solution.take(0), solution.take(1));
}

inline py::list remainders(py::handle given, py::handle given_moduli, py::handle threads) {
  const Integers x(given, "x"), moduli(Array(given_moduli, "moduli", 1, 1));
  const Options options(threads);
  IntegerResults results(moduli.count());
  compute(x.limbs() + moduli.limbs(), [&] { return sunzi_remainders(results, x, moduli, moduli.count(), options); });
  return results.list();
}

inline py::object rational_reconstruct(py::handle given, py::handle modulus, py::handle max_num, py::handle max_den) {
  const Array array(given, "u", 0, 1);
  const Integers us(array), m(modulus, "m");
  const OptionalInteger most_above(max_num, "max_num"), most_below(max_den, "max_den");
  RationalResults qs(us.count());
  compute(us.limbs() + us.count() * m.limbs(), [&] {
    return array.dimensions() == 0 ? sunzi_rational_reconstruct(qs, us, m, most_above, most_below)
                                   : sunzi_rational_reconstruct_vector(qs, us, us.count(), m, most_above, most_below);
  });
  return array.dimensions() == 0 ? qs.take(0) : qs.list();
}

inline py::object mul(py::handle given_a, py::handle given_b, py::handle threads) {
  // The same limbs twice make a square, which costs less.
  const Integers first(given_a, "a");
  std::optional<Integers> second;
  const mpz_srcptr a = first, b = given_b.is(given_a) ? first : second.emplace(given_b, "b");
  const Options options(threads);
  const size_t limbs = mpz_size(a) + mpz_size(b);
  const std::unique_ptr<mp_limb_t[]> r(new mp_limb_t[limbs]);
  compute(limbs,
          [&] { return sunzi_mul(r.get(), mpz_limbs_read(a), mpz_size(a), mpz_limbs_read(b), mpz_size(b), options); });
  return int_of(r.get(), limbs, mpz_sgn(a) * mpz_sgn(b) < 0);
}

inline py::object product(py::handle given, py::handle threads) {
  const Integers xs(Array(given, "xs", 1, 1));
  const Options options(threads);
  IntegerResults result(1);
  compute(xs.limbs(), [&] { return sunzi_product(result, xs, xs.count(), options); });
  return result.take(0);
}

inline py::str to_decimal(py::handle given, py::handle threads) {
  const Integers x(given, "x");
  const Options options(threads);
  std::string text(mpz_sizeinbase(x, 10) + 2, '\0');
  compute(x.limbs(), [&] { return sunzi_to_decimal(text.data(), text.size(), x, options); });
  return text.c_str();
}

inline py::object from_decimal(const std::string &text, py::handle threads) {
  const Options options(threads);
  IntegerResults x(1);
  compute(text.size() / 8, [&] { return sunzi_from_decimal(x, text.data(), text.size(), options); });
  return x.take(0);
}

inline std::string shape_of(const Array &matrix) {
  return std::to_string(matrix.rows()) + " x " + std::to_string(matrix.columns());
}

inline py::list matrix_mul(py::handle given_a, py::handle given_b, py::handle threads, py::handle memory_budget) {
  const Array left(given_a, "a", 2, 2), right(given_b, "b", 2, 2);
  const size_t m = left.rows(), k = right.rows(), n = right.columns();
  // A list of no rows cannot tell its columns.
  if (left.columns() != k && (m != 0 || left.strided()))
    throw py::value_error("a matrix of " + shape_of(left) + " cannot be multiplied by one of " + shape_of(right));
  if (n != 0 && m > SIZE_MAX / n)
    throw std::bad_alloc();
  const Integers a(left), b(right);
  const Options options(threads, memory_budget);
  IntegerResults c(m * n);
  compute(a.limbs() + b.limbs() + m * n, [&] { return sunzi_matrix_mul(c, n, a, k, b, n, m, k, n, options); });
  return list_of(m, [&](size_t i) { return list_of(n, [&](size_t j) { return c.take(i * n + j); }); });
}

inline py::object matrix_det(py::handle given, py::handle failure_probability, py::handle progress, py::handle threads,
                             py::handle memory_budget) {
  const Array matrix(given, "a", 2, 2);
  const size_t n = matrix.rows();
  if (matrix.columns() != n)
    throw py::value_error("a matrix of " + shape_of(matrix) + " is not square");
  const bool is_proved = failure_probability.is_none();
  const double probability = is_proved ? 0 : probability_of(failure_probability);
  const Integers a(matrix);
  Options options(threads, memory_budget);
  IntegerResults det(1);
  LongCall(options, progress).run(a.count() + a.limbs(), [&] {
    return is_proved ? sunzi_matrix_det(det, a, n, n, options)
                     : sunzi_matrix_det_probable(det, a, n, n, probability, options);
  });
  return det.take(0);
}

} // namespace sunzi::python

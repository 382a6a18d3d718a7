// sunzi det.
#include "tools/commands.hpp"
#include "tools/matrix_file.hpp"
#include "tools/progress.hpp"

#include <algorithm>

namespace sunzi::tools {
namespace {

// It borrows the entries' limbs, and all its zeros share theirs.
template <class Part> auto dense_form(const SparseMatrix &sparse, const mpq_class &zero, Part part) {
  std::vector entries(sparse.order * sparse.order, *part(zero));
  for (const SparseMatrix::Entry &entry : sparse.entries)
    entries[entry.row * sparse.order + entry.column] = *part(entry.value);
  return entries;
}

mpq_class determinant(const SparseMatrix &sparse, std::optional<double> failure_probability, Options options) {
  // A row is empty, and the dense form might be far larger than the file.
  if (sparse.entries.size() < sparse.order)
    return 0;
  ProgressBar bar;
  options.progress(ProgressBar::update, &bar);
  const size_t n = sparse.order;
  const mpq_class zero;
  mpq_class det;
  const bool is_integral =
      std::ranges::all_of(sparse.entries, [](const auto &entry) { return entry.value.get_den() == 1; });
  whereabouts.remark = ": a matrix of order " + std::to_string(n) + " needs more than " +
                       std::to_string(n * n * (is_integral ? sizeof(mpz_t) : sizeof(mpq_t))) + " bytes";
  if (is_integral) {
    const std::vector a = dense_form(sparse, zero, [](const mpq_class &q) { return q.get_num_mpz_t(); });
    detail::check(failure_probability ? sunzi_matrix_det_probable(det.get_num_mpz_t(), a.data(), n, n,
                                                                  *failure_probability, options.get())
                                      : sunzi_matrix_det(det.get_num_mpz_t(), a.data(), n, n, options.get()));
  } else {
    const std::vector a = dense_form(sparse, zero, [](const mpq_class &q) { return q.get_mpq_t(); });
    detail::check(failure_probability ? sunzi_matrix_det_rational_probable(det.get_mpq_t(), a.data(), n, n,
                                                                           *failure_probability, options.get())
                                      : sunzi_matrix_det_rational(det.get_mpq_t(), a.data(), n, n, options.get()));
  }
  return det;
}

} // namespace

void print_determinant(const Input &input, std::optional<double> failure_probability, Options options) {
  Lines lines(input.path);
  const SparseMatrix matrix = read_matrix(lines, input.counted);
  std::puts(fraction_text(determinant(matrix, failure_probability, std::move(options))).c_str());
}

} // namespace sunzi::tools

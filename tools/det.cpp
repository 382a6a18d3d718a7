// sunzi det.
#include "tools/commands.hpp"
#include "tools/fields.hpp"
#include "tools/matrix_file.hpp"
#include "tools/progress.hpp"

#include <algorithm>

namespace sunzi::tools {
namespace {

void take(mpz_class &to, mpq_class &from) { to.swap(from.get_num()); }
void take(mpq_class &to, mpq_class &from) { to.swap(from); }

template <class T>
mpq_class dense_determinant(SparseMatrix sparse, std::optional<double> failure_probability, const Options &options) {
  const size_t n = sparse.order;
  std::vector<T> entries(n * n);
  for (; !sparse.entries.empty(); sparse.entries.pop_front())
    take(entries[sparse.entries[0].row * n + sparse.entries[0].column], sparse.entries[0].value);
  const MatrixView<const T> a(entries, n, n);
  return failure_probability ? matrix_det_probable(a, *failure_probability, options) : matrix_det(a, options);
}

mpq_class determinant(SparseMatrix sparse, std::optional<double> failure_probability, Options options) {
  // A row is empty, and the dense form might be far larger than the file.
  if (sparse.entries.size() < sparse.order)
    return 0;
  ProgressBar bar;
  options.progress(ProgressBar::update, &bar);
  const bool whole = std::ranges::all_of(sparse.entries, [](const auto &entry) { return entry.value.get_den() == 1; });
  return (whole ? dense_determinant<mpz_class> : dense_determinant<mpq_class>)(std::move(sparse), failure_probability,
                                                                               options);
}

} // namespace

void print_determinant(const std::string &path, std::optional<double> failure_probability, Options options) {
  Lines lines(path);
  std::puts(fraction_text(determinant(read_matrix(lines), failure_probability, std::move(options))).c_str());
}

} // namespace sunzi::tools

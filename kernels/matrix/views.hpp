// Row-major matrices that belong to someone else.
#pragma once

#include "support/mpz.hpp"

#include <functional>

namespace sunzi::matrix {

template <class Pointer> struct View {
  Pointer entries;
  size_t rows, columns, stride;

  [[nodiscard]] size_t count() const { return rows * columns; }
  [[nodiscard]] Pointer at(size_t i, size_t j) const { return entries + i * stride + j; }
  // Entry k, counting along the rows.
  [[nodiscard]] Pointer operator[](size_t k) const {
    return stride == columns ? entries + k : at(k / columns, k % columns);
  }

  // Both stop at the edge.
  [[nodiscard]] View rows_from(size_t first, size_t most) const {
    return {at(first, 0), lesser(most, rows - first), columns, stride};
  }
  [[nodiscard]] View columns_from(size_t first, size_t most) const {
    return {at(0, first), rows, lesser(most, columns - first), stride};
  }

  template <class Visit> SUNZI_INLINE void for_each(Visit visit) const {
    for (size_t i = 0; i < rows; ++i)
      for (size_t j = 0; j < columns; ++j)
        visit(at(i, j), i, j);
  }
};

using Input = View<mpz_srcptr>;
using Output = View<mpz_ptr>;

// Neither is empty.
inline bool may_overlap(Output c, Input a) {
  const std::less_equal<mpz_srcptr> precedes;
  return precedes(c.entries, a[a.count() - 1]) && precedes(a.entries, c[c.count() - 1]);
}

// Starts as zeros. It is not empty.
class OwnedMatrix {
public:
  OwnedMatrix(size_t rows, size_t columns) : entries_(rows * columns), rows_(rows), columns_(columns) {}

  Output output() { return {entries_[0], rows_, columns_, columns_}; }
  [[nodiscard]] Input input() const { return {entries_[0], rows_, columns_, columns_}; }

private:
  std::vector<Integer> entries_;
  size_t rows_, columns_;
};

struct EntrySizes {
  size_t most_bits = 0, limbs = 0, nonzero = 0;
};

EntrySizes sizes_of(Input a);

} // namespace sunzi::matrix

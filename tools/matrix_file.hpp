// A square matrix from a file.
#pragma once

#include "tools/row.hpp"

#include <gmpxx.h>

#include <deque>

namespace sunzi::tools {

// It takes memory in proportion to the file, whatever order that declares.
struct SparseMatrix {
  struct Entry {
    size_t row, column; // from 0
    size_t line;
    mpq_class value;
  };

  size_t order = 0;
  std::deque<Entry> entries; // no two in one place, with a symmetry's other half written out
};

constexpr size_t most_order = 16384;

// In whichever format the file has.
SparseMatrix read_matrix(Lines &lines, Counted counted);

// For read_matrix: the entries row by row, from the current one on.
SparseMatrix read_dense(Row &row, Counted counted);
// And within the limit.
void require_square(const Lines &lines, size_t rows, size_t columns, size_t line = 0);

} // namespace sunzi::tools

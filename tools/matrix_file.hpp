// A square matrix in Matrix Market or SMS format.
#pragma once

#include "tools/lines.hpp"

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

SparseMatrix read_matrix(Lines &lines);

} // namespace sunzi::tools

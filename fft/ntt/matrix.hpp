// Sums of products on spectra, for a matrix of fixed numbers: at each point, a small matrix times a vector. The entries
// lie interleaved, so that a product reads them as one stream, and reads them once for all the integers of a batch.
#pragma once

#include "fft/ntt/layout.hpp"

namespace sunzi::ntt {

// The caller keeps the table. The shape is exact, and has terms for the longer side.
class SpectrumMatrix {
public:
  // Whether there is an output for each row or for each column.
  enum class Outputs { rows, columns };

  SpectrumMatrix(const Shape &shape, size_t rows, size_t columns) : layout_(shape), rows_(rows), columns_(columns) {}

  static size_t table_words(const Shape &shape, size_t rows, size_t columns) {
    return rows * columns * shape.primes * shape.length;
  }

  // Sets a row from the spectra of its entries, which are adjacent.
  void set_row(Word *table, size_t row, const Word *spectra) const;

  // Each integer has room for as many adjacent spectra as the longer side. The inputs there, from Transform::forward,
  // give way to the outputs, which are ready for Transform::inverse.
  void multiply(Word *spectra, size_t integers, const Word *table, Outputs outputs, const Team &team) const;

private:
  [[nodiscard]] size_t spectrum_words() const { return layout_.primes * layout_.plane_words; }

  Layout layout_;
  size_t rows_, columns_;
};

} // namespace sunzi::ntt

// Lays the entries' spectra out in the order that a product reads them, and bounds its error by their true norms.
#include "fft/complex/matrix.hpp"

#include <algorithm>
#include <bit>

namespace sunzi {

constinit const complex::Kernels portable::complex_kernels{};

namespace complex {

const Kernels &active_kernels() { return SUNZI_ACTIVE(complex_kernels); }

// Random digits have 1/sqrt(3) of the largest norm. That of n of them has a deviation of 0.45/sqrt(n) of its mean, and
// this allows for five of those.
double MatrixShape::likely_error(size_t entry_digits) const {
  const auto count = static_cast<double>(terms);
  const double share = std::fmin(1, (1 + 2.3 / std::sqrt(count * static_cast<double>(entry_digits))) / std::sqrt(3.0));
  return count * share * most_norm(entry_digits, format.digit_bits) * most_norm(operand_digits, format.digit_bits) *
         error_per_norm(format.points, (count + 1) / 2);
}

SpectrumMatrices::SpectrumMatrices(const MatrixShape &shape)
    : kernels_(active_kernels()), shape_(shape), outputs_(shape.outputs(kernels_.lanes)),
      block_rows_(ceil_div(outputs_, ceil_div(outputs_, most_block_rows))),
      entry_words_(shape.lanes == Lanes::operands ? 1 : kernels_.lanes), table_(shape.table_words(kernels_.lanes)) {
  if (shape.lanes == Lanes::rows && shape.rows % kernels_.lanes != 0)
    std::fill_n(table_.data(), shape.table_words(kernels_.lanes), 0);
}

void SpectrumMatrices::set_entries(Cut cut, Word *spectrum, const Place *places, double *norms) {
  constexpr size_t most_lanes = 8;
  const size_t lanes = kernels_.lanes, points = shape_.format.points;
  double squares[most_lanes];
  kernels_.squared_norms(squares, spectrum, points, cut.digits);
  kernels_.forward(spectrum, points, cut.digits);

  // The inverse transform leaves the division by the number of points to the table.
  const double scale = 1 / static_cast<double>(points);
  for (size_t lane = 0; lane < cut.entries; ++lane) {
    const auto [matrix, row, term] = places[lane];
    norms[(matrix * shape_.rows + row) * shape_.terms + term] = std::sqrt(squares[lane]);
    const bool by_rows = shape_.lanes == Lanes::rows;
    const size_t output = by_rows ? row / lanes : row, first = output - output % block_rows_;
    const size_t term_words = 2 * lesser(block_rows_, outputs_ - first) * entry_words_;
    Word *entry = table_.data() + block_offset(matrix / entry_words_, first) + term * term_words +
                  2 * (output - first) * entry_words_ + (by_rows ? row : matrix) % entry_words_;
    const size_t point_step = shape_.terms * term_words, part_step = entry_words_;
    for (const Word *x = spectrum + lane, *end = x + 2 * points * lanes; x != end; x += 2 * lanes) {
      entry[0] = std::bit_cast<Word>(std::bit_cast<double>(x[0]) * scale);
      entry[part_step] = std::bit_cast<Word>(std::bit_cast<double>(x[lanes]) * scale);
      entry += point_step;
    }
  }
}

void SpectrumMatrices::bound_error(const double *norms) {
  for (size_t row = 0; row < shape_.matrices * shape_.rows; ++row)
    error_ =
        std::fmax(error_, sum_error(shape_.format, shape_.operand_digits, norms + row * shape_.terms, shape_.terms));
}

} // namespace complex
} // namespace sunzi

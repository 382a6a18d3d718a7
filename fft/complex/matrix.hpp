// Stored matrices of polynomials, as spectra, to multiply vectors of polynomials by. They know the norms of their
// entries, and so whether bound.hpp proves every product exact.
#pragma once

#include "fft/complex/kernels.hpp"
#include "support/buffer.hpp"

#include <vector>

namespace sunzi::complex {

struct MatrixShape {
  Format format;
  Lanes lanes;
  size_t matrices, rows, terms; // each lane's matrices count, and each lane's rows
  size_t operand_digits;

  // Vectors of rows in one product.
  [[nodiscard]] size_t outputs(size_t tier_lanes) const {
    return lanes == Lanes::rows ? ceil_div(rows, tier_lanes) : rows;
  }
  [[nodiscard]] size_t table_words(size_t tier_lanes) const {
    return matrices * outputs(tier_lanes) * (lanes == Lanes::rows ? tier_lanes : 1) * terms * format.digits();
  }
  // The error if the entries have that many digits, which look random. Only a built table tells the true one.
  [[nodiscard]] double likely_error(size_t entry_digits) const;
};

struct Place {
  size_t matrix, row, term;
};

class SpectrumMatrices {
public:
  // get_entries(spectrum, places, call) cuts up to one entry for each lane, and gives their places. It returns the
  // numbers of entries and of digits. The calls, from 0 to `calls`, cover every place once.
  struct Cut {
    size_t entries, digits;
  };
  template <class GetEntries>
  SpectrumMatrices(const MatrixShape &shape, size_t calls, GetEntries get_entries) : SpectrumMatrices(shape) {
    Buffer spectrum(spectrum_words());
    std::vector<Place> places(kernels_.lanes);
    std::vector<double> norms(shape.matrices * shape.rows * shape.terms);
    for (size_t call = 0; call < calls; ++call)
      set_entries(get_entries(spectrum.data(), places.data(), call), spectrum.data(), places.data(), norms.data());
    bound_error(norms.data());
  }

  // Of any coefficient, for any operands. Unless is_exact accepts it, the matrices must not be used.
  [[nodiscard]] double error() const { return error_; }

  [[nodiscard]] size_t spectrum_words() const { return spectrum_vectors(shape_.format.points) * kernels_.lanes; }
  [[nodiscard]] size_t scratch_words() const { return most_block_rows * spectrum_words(); }

  // Calls take(output, spectrum) for each vector of rows in turn, with the sums over the first `terms` > 0 operands.
  // Where the lanes hold matrices, `matrix` counts vectors of them.
  template <class Take>
  void multiply(size_t matrix, const Word *operands, size_t terms, Word *scratch, Take take) const {
    assert(is_exact(error_));
    for (size_t first = 0; first < outputs_; first += block_rows_) {
      const size_t rows = lesser(block_rows_, outputs_ - first);
      kernels_.multiply(scratch, operands, table_.data() + block_offset(matrix, first),
                        {shape_.lanes, shape_.format.points, rows, terms, shape_.terms});
      for (size_t r = 0; r < rows; ++r)
        take(first + r, scratch + r * spectrum_words());
    }
  }

private:
  explicit SpectrumMatrices(const MatrixShape &shape);
  void set_entries(Cut cut, Word *spectrum, const Place *places, double *norms);
  void bound_error(const double *norms);

  [[nodiscard]] size_t block_offset(size_t matrix, size_t first_output) const {
    return (matrix * outputs_ + first_output) * shape_.terms * shape_.format.digits() * entry_words_;
  }

  const Kernels &kernels_;
  MatrixShape shape_;
  size_t outputs_, block_rows_, entry_words_;
  Buffer table_;
  double error_ = 0;
};

} // namespace sunzi::complex

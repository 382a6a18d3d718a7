// Sums of products on spectra, for a matrix of fixed numbers: at each point, a small matrix times a vector. The entries
// lie interleaved, so that a product reads them as one stream, and reads them once for all the integers of a batch.
#pragma once

#include "fft/matrix_job.hpp"
#include "fft/transform.hpp"

namespace sunzi {

// A transform that is exact by proof. Its spectra are runs of points and nothing else, so they can be multiplied as
// matrices.
class ExactTransform : public Transform {
public:
  using Transform::Transform;

  struct Run {
    size_t start, words; // in a spectrum
    size_t before;       // the words of all earlier runs
  };
  [[nodiscard]] virtual size_t block_words() const = 0;
  [[nodiscard]] virtual size_t runs() const = 0;
  [[nodiscard]] virtual Run run(size_t index) const = 0;
  virtual void multiply_matrix(const MatrixJob &job, size_t run) const = 0;
};

// As make_transform, for any engine but FFTW.
std::unique_ptr<const ExactTransform> make_exact_transform(const Shape &shape);

// The caller keeps the table, and the transform. Its shape has terms for the longer side.
class SpectrumMatrix {
public:
  // Whether there is an output for each row or for each column.
  enum class Outputs { rows, columns };

  SpectrumMatrix(const ExactTransform &transform, size_t rows, size_t columns)
      : transform_(transform), rows_(rows), columns_(columns) {}

  static size_t table_words(const Shape &shape, size_t rows, size_t columns);

  // Sets a row from the spectra of its entries, which are adjacent.
  void set_row(Word *table, size_t row, const Word *spectra) const;

  // Each integer has room for as many adjacent spectra as the longer side. The inputs there, from Transform::forward,
  // give way to the outputs, which are ready for Transform::inverse.
  void multiply(Word *spectra, size_t integers, const Word *table, Outputs outputs, const Team &team) const;

private:
  const ExactTransform &transform_;
  size_t rows_, columns_;
};

} // namespace sunzi

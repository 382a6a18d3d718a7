// Lays a matrix's table out, and shares its points among threads. The engine does the arithmetic.
#include "fft/matrix.hpp"

#include "fft/complex/engine/shape.hpp"
#include "support/scratch.hpp"

#include <algorithm>

namespace sunzi {

size_t SpectrumMatrix::table_words(const Shape &shape, size_t rows, size_t columns) {
  return rows * columns *
         (shape.engine == EngineKind::ntt ? shape.primes * shape.length
                                          : complex::engine::spectrum_words(shape.length));
}

// The table goes by run, block of points, row and column.
void SpectrumMatrix::set_row(Word *table, size_t row, const Word *spectra) const {
  const size_t block = transform_.block_words(), spectrum_words = transform_.spectrum_words();
  table += row * columns_ * block;
  for (size_t index = 0; index < transform_.runs(); ++index) {
    const ExactTransform::Run run = transform_.run(index);
    for (size_t word = run.start; word < run.start + run.words; word += block, table += rows_ * columns_ * block)
      for (size_t column = 0; column < columns_; ++column)
        std::copy_n(spectra + column * spectrum_words + word, block, table + column * block);
  }
}

void SpectrumMatrix::multiply(Word *spectra, size_t integers, const Word *table, Outputs outputs,
                              const Team &team) const {
  const bool by_rows = outputs == Outputs::rows;
  const size_t inputs = by_rows ? columns_ : rows_, spectrum_words = transform_.spectrum_words();
  team.for_each(transform_.runs(), [&](size_t index) {
    const ExactTransform::Run run = transform_.run(index);
    Scratch scratch(integers * inputs * transform_.block_words());
    transform_.multiply_matrix({.spectra = spectra + run.start,
                                .entries = table + run.before * rows_ * columns_,
                                .scratch = scratch.data(),
                                .words = run.words,
                                .integers = integers,
                                .inputs = inputs,
                                .outputs = by_rows ? rows_ : columns_,
                                .input_step = by_rows ? 1 : columns_,
                                .output_step = by_rows ? columns_ : 1,
                                .spectrum_step = spectrum_words,
                                .integer_step = greater(rows_, columns_) * spectrum_words},
                               index);
  });
}

} // namespace sunzi

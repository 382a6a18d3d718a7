#include "fft/ntt/matrix.hpp"

#include "support/scratch.hpp"

#include <algorithm>

namespace sunzi::ntt {

// The table goes by prime, block of points, row and column.
void SpectrumMatrix::set_row(Word *table, size_t row, const Word *spectra) const {
  const size_t block = layout_.kernels.matrix_block_points;
  table += row * columns_ * block;
  for (size_t prime = 0; prime < layout_.primes; ++prime)
    for (size_t point = 0; point < layout_.grid.length; point += block, table += rows_ * columns_ * block) {
      const Word *from = spectra + prime * layout_.plane_words + layout_.start_of_point(point);
      for (size_t column = 0; column < columns_; ++column)
        std::copy_n(from + column * spectrum_words(), block, table + column * block);
    }
}

void SpectrumMatrix::multiply(Word *spectra, size_t integers, const Word *table, Outputs outputs,
                              const Team &team) const {
  const bool by_rows = outputs == Outputs::rows;
  const size_t run = layout_.run_points(), runs = layout_.grid.length / run, inputs = by_rows ? columns_ : rows_;
  team.for_each(layout_.primes * runs, [&](size_t task) {
    const size_t prime = task / runs;
    Scratch scratch(integers * inputs * layout_.kernels.matrix_block_points);
    layout_.kernels.multiply_matrix({.spectra = spectra + prime * layout_.plane_words + layout_.start_of(task % runs),
                                     .entries = table + task * run * rows_ * columns_,
                                     .scratch = scratch.data(),
                                     .points = run,
                                     .integers = integers,
                                     .inputs = inputs,
                                     .outputs = by_rows ? rows_ : columns_,
                                     .input_step = by_rows ? 1 : columns_,
                                     .output_step = by_rows ? columns_ : 1,
                                     .spectrum_step = spectrum_words(),
                                     .integer_step = greater(rows_, columns_) * spectrum_words()},
                                    layout_.family.roots[prime]);
  });
}

} // namespace sunzi::ntt

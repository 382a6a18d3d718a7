// Three steps: reduce both factors, multiply modulo each modulus, and reconstruct. Only the right factor's residues are
// held whole.
#include "kernels/matrix/product.hpp"

namespace sunzi::matrix {

void reduce(WordRows<Word> residues, Input a, const PlannedBasis &basis) {
  reduce_runs(residues, a.count(), basis, [a](size_t k) { return view_of(a[k]); });
}

void pack_residues(Word *panels, Input b, const PlannedBasis &basis, const ProductKernels &kernels, const Team &team,
                   WordRows<Word> room) {
  const std::span moduli = basis.moduli();
  const size_t panels_words = kernels.panels_words(b.rows, b.columns);
  for (size_t first = 0, step = room.stride / b.columns; first < b.rows; first += step) {
    const Input part = b.rows_from(first, step);
    reduce(room, part, basis);
    team.for_each(moduli.size(), [&](size_t i) {
      kernels.pack(panels + i * panels_words, b.rows, first, room.words + i * room.stride, part.rows, b.columns,
                   moduli[i]);
    });
  }
}

void multiply_on_residues(Output c, Input a, Input b, const PlannedBasis &basis, const ProductKernels &kernels) {
  const std::span moduli = basis.moduli();
  const size_t depth = b.rows, columns = b.columns, rows = lesser(block_rows, a.rows);
  const size_t panels_words = kernels.panels_words(depth, columns);
  const size_t stride = padded_row_words(rows * greater(depth, columns));
  Scratch scratch(moduli.size() * (panels_words + stride));
  Word *panels = scratch.data(), *residues = panels + moduli.size() * panels_words;
  const Team team(full_product(moduli.size() * rows, b.count()) < costs::least_shared_matrix_products
                      ? 1
                      : basis.options().threads);

  pack_residues(panels, b, basis, kernels, team, {residues, stride});
  for (size_t first = 0; first < a.rows; first += rows) {
    const Output part = c.rows_from(first, rows);
    reduce({residues, stride}, a.rows_from(first, rows), basis);
    team.for_each(moduli.size(), [&](size_t i) {
      Scratch padded(part.rows * (padded_row_words(depth) + padded_row_words(columns)));
      kernels.multiply(residues + i * stride, part.rows, depth, columns, panels + i * panels_words, moduli[i],
                       padded.data());
    });
    reconstruct_integers([part](size_t k) { return part[k]; }, WordRows{residues, stride}, part.count(), SUNZI_SIGNED,
                         basis);
  }
}

} // namespace sunzi::matrix

// Solves x A = r modulo a prime, given the factors of A. Each of their words is read once.
#pragma once

#include "kernels/matrix/factors.hpp"

namespace sunzi::SUNZI_TIER {

// As Kernels::solve. The factors end with the band of the first dependent row, and in that band the rows from that one
// on have been changed to make them independent. So r is a combination of the rows before it if
//   - nothing is left of r beyond the band, and
//   - x is zero for the changed rows.
template <class Ring>
bool substitute(Word *entries, const Word *kept, size_t n, size_t independent_rows, Word prime, Word *scratch) {
  const Factors<Ring, const Word> factors(n, prime, kept + matrix::padded_row_words(n), true);
  constexpr size_t width = Tiles<Ring>::panel_columns;
  const size_t rows = lesser(round_up(independent_rows + 1, width), n);
  const Target z{scratch, matrix::padded_row_words(n)}, less_x = z.at(1, 0);

  factors.encode(z[0], entries, n);
  for (size_t j = 0; j < rows; ++j)
    if (kept[j] != j)
      factors.swap_columns(z.at(0, j), z.at(0, kept[j]), 1);
  factors.take_off(z, 1, 0, rows);

  for (size_t j = round_up(rows, width); j != 0;) {
    j -= width;
    const size_t count = lesser(width, rows - j), below = j + count;
    const Source panel = factors.panel_at(j);
    factors.multiply(z.at(0, j), Into::sum, less_x.at(0, below), panel.at(below, 0), 1, rows - below, count);
    factors.multiply(less_x.at(0, j), Into::place, z.at(0, j), panel.at(j, 0), 1, count, count);
  }

  for (size_t j = 0; j < n; j += lanes) {
    const auto value = j < rows ? factors.negate(factors.get(less_x[0] + j)) : factors.get(z[0] + j);
    store_upto(entries + j, factors.to_residue(value), n - j);
  }
  Word left = 0;
  for (size_t j = independent_rows; j < n; ++j)
    left |= entries[j];
  return left == 0;
}

} // namespace sunzi::SUNZI_TIER

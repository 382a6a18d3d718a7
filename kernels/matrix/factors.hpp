// The factors L U of a square matrix modulo a prime, as elimination.hpp writes them and substitution.hpp reads them.
//
// A band is as many rows as a panel has columns. Each band of U is multiplied by the inverse of its diagonal square, so
// no triangular system is ever solved: what a row holds in a panel, once the bands before that are taken off, is its
// multiplier. From its top, a panel holds
//   - U, negated, above the diagonal square. A determinant needs no more, and its panels end here;
//   - the inverse of that square, negated;
//   - L, which is the multipliers, below it.
#pragma once

#include "kernels/matrix/tiles.hpp"

namespace sunzi::SUNZI_TIER {

template <class Ring, class Stored> class Factors : public Tiles<Ring> {
public:
  static constexpr size_t width = Tiles<Ring>::panel_columns;

  SUNZI_INLINE Factors(size_t order, Word prime, Stored *panels, bool with_lower)
      : Tiles<Ring>(prime), n(order), has_lower(with_lower), panels_(panels) {}

  // The panel with column j, from that column on.
  [[nodiscard]] Strided<Stored> panel_at(size_t j) const {
    const size_t first = j / width * width;
    return {panels_ + (has_lower ? first * n : first * (first - width) / 2) + j % width, width};
  }

  // Eliminates with the rows [from, to) of U.
  void take_off(Target rows, size_t count, size_t from, size_t to) const {
    for (size_t j = from + width; j < n && from < to; j += width)
      this->multiply(rows.at(0, j), Into::sum, rows.at(0, from), panel_at(j).at(from, 0), count, lesser(j, to) - from,
                     lesser(width, n - j));
  }

  static void swap_columns(Target a, Target b, size_t rows) {
    for (size_t i = 0; i < rows; ++i) {
      const Word kept = *a[i];
      *a[i] = *b[i];
      *b[i] = kept;
    }
  }

  const size_t n;
  const bool has_lower;

private:
  Stored *panels_;
};

} // namespace sunzi::SUNZI_TIER

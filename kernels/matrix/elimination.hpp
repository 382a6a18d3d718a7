// The determinant modulo a prime, by a blocked LU that takes the rows a block at a time and keeps only U.
//
// A band is as many rows as a panel has columns. Each band of U is multiplied by the inverse of its diagonal square, so
// no triangular system is ever solved: what a row holds in a panel, once the bands before that are taken off, is its
// multiplier. U is stored negated, in panels. Pivots are found by swapping columns.
#pragma once

#include "kernels/matrix/tiles.hpp"

namespace sunzi::SUNZI_TIER {

template <class Ring> class Elimination : Tiles<Ring> {
  using Base = Tiles<Ring>;
  using Base::get, Base::spread, Base::multiply, Base::plus_product, Base::residue_at;
  using Value = typename Ring::Value;
  static constexpr size_t width = Base::panel_columns;

public:
  Elimination(size_t n, Word prime, Word *scratch)
      : Base(prime), n_(n), prime_(prime), divisor_(make_divisor(prime)), determinant_(shifted_one(divisor_)),
        block_{scratch, matrix::padded_row_words(n)}, probe_(block_[matrix::block_rows]),
        partners_(block_[matrix::block_rows + 1]), upper_(block_[matrix::block_rows + 2]) {}

  Word determinant(const Word *entries) {
    for (size_t top = 0; top < n_; top += matrix::block_rows) {
      const size_t end = lesser(top + matrix::block_rows, n_);
      for (size_t i = top; i < end; ++i)
        this->encode(block_[i - top], entries + i * n_, n_);
      for (size_t j = 0; j < top; ++j)
        if (partners_[j] != j)
          swap_columns(block_.at(0, j), block_.at(0, partners_[j]), end - top);
      take_off(block_, end - top, 0, top);
      for (size_t first = top; first < end; first += width) {
        const Target band = block_.at(first - top, 0);
        take_off(band, lesser(width, end - first), top, first);
        if (!add_band(band, first, end - first))
          return 0;
      }
    }
    return determinant_ >> divisor_.shift;
  }

private:
  // The panel with column j, from that column on. It has the rows above its diagonal square.
  [[nodiscard]] Target upper_at(size_t j) const {
    const size_t first = j / width * width;
    return {upper_ + first * (first - width) / 2 + j % width, width};
  }

  static void swap_columns(Target a, Target b, size_t rows) {
    for (size_t i = 0; i < rows; ++i) {
      const Word kept = *a[i];
      *a[i] = *b[i];
      *b[i] = kept;
    }
  }

  // Eliminates with the rows [from, to) of U.
  void take_off(Target rows, size_t count, size_t from, size_t to) const {
    for (size_t j = from + width; j < n_ && from < to; j += width)
      multiply(rows.at(0, j), Into::sum, rows.at(0, from), upper_at(j).at(from, 0), count, lesser(j, to) - from,
               lesser(width, n_ - j));
  }

  // False if the matrix is singular. `held` rows of the block are left, from the band on.
  bool add_band(Target band, size_t first, size_t held) {
    const size_t count = lesser(width, held);
    for (size_t j = first; j < first + count; ++j)
      partners_[j] = j;
    for (size_t stuck = invert(band.at(0, first), count); stuck != count; stuck = invert(band.at(0, first), count)) {
      const size_t j = first + stuck, partner = find_pivot(band, first, stuck);
      if (partner == n_)
        return false;
      partners_[j] = partner;
      swap_columns(band.at(0, j), band.at(0, partner), held);
      swap_columns(upper_at(j), upper_at(partner), first);
      determinant_ = divisor_.normal - determinant_;
    }
    for (size_t k = 0; k < count * width && first + width < n_; k += lanes)
      store_bits(inverse_ + k, this->negate(get(inverse_ + k)));
    for (size_t j = first + width; j < n_; j += width)
      multiply(upper_at(j).at(first, 0), Into::place, {inverse_, width}, band.at(0, j), width, width,
               lesser(width, n_ - j));
    return true;
  }

  // Gauss and Jordan's inversion in place, with the pivots in order. Returns the row where one is zero, or `count` once
  // the determinant has taken them all.
  size_t invert(Source square, size_t count) {
    constexpr size_t vectors = Ring::tile_vectors;
    const Target t{inverse_, width};
    const Value zero = from_bits<Value>(zeros());
    for (size_t i = 0; i < count; ++i)
      for (size_t j = 0; j < width; j += lanes)
        store_bits(t[i] + j, j < count ? get(square[i] + j) : zero);
    Word product = determinant_, units[2 * width] = {}, ones[2 * width] = {};
    units[width] = 1;
    this->encode(ones, units, 2 * width);
    for (size_t k = 0; k < count; ++k) {
      const Word pivot = residue_at(t[k] + k);
      if (pivot == 0)
        return k;
      product = shifted_product(pivot, product, divisor_);
      const Value scale = this->from_entry(Words(inverse_mod(pivot, prime_)));
      const Value less_pivot = this->from_entry(Words(1 - pivot)), one = spread(ones + width);
      // The pivot gives way to 1 before its row is scaled. One more in that column clears it in the other rows.
      Value clearing[vectors];
      SUNZI_UNROLL for (size_t v = 0; v < vectors; ++v) {
        const Value unit = get(ones + width - k + v * lanes);
        const Value scaled = plus_product(zero, scale, plus_product(get(t[k] + v * lanes), less_pivot, unit));
        store_bits(t[k] + v * lanes, scaled);
        clearing[v] = this->negate(plus_product(scaled, one, unit));
      }
      // The next pivot's row goes first, so that its inversion overlaps the rest.
      for (size_t i = k + 1 == count ? 0 : k + 1; i != k; i = i + 1 == count ? 0 : i + 1) {
        const Value factor = spread(t[i] + k);
        SUNZI_UNROLL for (size_t v = 0; v < vectors; ++v)
            store_bits(t[i] + v * lanes, plus_product(get(t[i] + v * lanes), factor, clearing[v]));
      }
    }
    determinant_ = product;
    return count;
  }

  // The first column where the stuck row is not zero, once the rows above it are taken off; n if there is none.
  [[nodiscard]] size_t find_pivot(Source band, size_t first, size_t stuck) const {
    for (size_t j = first; j < n_; j += width) {
      const size_t columns = lesser(width, n_ - j);
      __builtin_memcpy(probe_, band[stuck] + j, 8 * round_up(columns, lanes));
      multiply({probe_, 0}, Into::sum, {inverse_ + stuck * width, 0}, band.at(0, j), 1, stuck, columns);
      for (size_t k = 0; k < columns; ++k)
        if (residue_at(probe_ + k) != 0)
          return j + k;
    }
    return n_;
  }

  size_t n_;
  Word prime_;
  Divisor divisor_;
  Word determinant_; // shifted
  Target block_;
  Word *probe_, *partners_, *upper_; // column j was swapped with partners_[j]
  alignas(64) Word inverse_[width * width];
};

} // namespace sunzi::SUNZI_TIER

// A blocked LU modulo a prime, which takes the rows a block at a time. Pivots are found by swapping columns.
#pragma once

#include "kernels/matrix/factors.hpp"

namespace sunzi::SUNZI_TIER {

template <class Ring> class Elimination : Factors<Ring, Word> {
  using Base = Factors<Ring, Word>;
  using Base::get, Base::spread, Base::multiply, Base::plus_product, Base::residue_at;
  using Base::n, Base::width, Base::has_lower, Base::panel_at, Base::take_off, Base::swap_columns;
  using Value = typename Ring::Value;

public:
  // `kept` gets a padded row that names the column that each was swapped with, and then the panels.
  Elimination(size_t order, Word prime, Word *kept, bool with_lower, Word *scratch)
      : Base(order, prime, kept + matrix::padded_row_words(order), with_lower), prime_(prime),
        divisor_(make_divisor(prime)), determinant_(shifted_one(divisor_)), independent_rows_(order),
        block_{scratch, matrix::padded_row_words(order)}, probe_(block_[matrix::block_rows]), partners_(kept) {}

  // Stops after the first band with a dependent row.
  matrix::Factoring run(const Word *entries) {
    for (size_t top = 0; top < n; top += matrix::block_rows) {
      const size_t end = lesser(top + matrix::block_rows, n);
      for (size_t i = top; i < end; ++i)
        this->encode(block_[i - top], entries + i * n, n);
      for (size_t j = 0; j < top; ++j)
        if (partners_[j] != j)
          swap_columns(block_.at(0, j), block_.at(0, partners_[j]), end - top);
      take_off(block_, end - top, 0, top);
      for (size_t first = top; first < end; first += width) {
        const Target band = block_.at(first - top, 0);
        take_off(band, lesser(width, end - first), top, first);
        add_band(band, first, end - first);
        if (independent_rows_ != n)
          return {0, independent_rows_};
      }
    }
    return {determinant_ >> divisor_.shift, n};
  }

private:
  // `held` rows of the block are left, from the band on.
  void add_band(Target band, size_t first, size_t held) {
    const size_t count = lesser(width, held);
    for (size_t j = first; j < first + count; ++j)
      partners_[j] = j;
    for (size_t stuck = invert(band.at(0, first), count); stuck != count; stuck = invert(band.at(0, first), count)) {
      const size_t j = first + stuck, partner = find_pivot(band, first, stuck);
      if (partner == n) {
        independent_rows_ = lesser(independent_rows_, j);
        if (!has_lower)
          return;
        add_one(band[stuck] + j);
        continue;
      }
      partners_[j] = partner;
      swap_columns(band.at(0, j), band.at(0, partner), held);
      swap_columns(panel_at(j), panel_at(partner), first);
      determinant_ = divisor_.normal - determinant_;
    }
    for (size_t k = 0; k < count * width && (has_lower || first + width < n); k += lanes)
      store_bits(inverse_ + k, this->negate(get(inverse_ + k)));
    for (size_t j = first + width; j < n; j += width)
      multiply(panel_at(j).at(first, 0), Into::place, {inverse_, width}, band.at(0, j), width, width,
               lesser(width, n - j));
    for (size_t j = 0; has_lower && j <= first; j += width)
      for (size_t i = 0; i < count; ++i)
        __builtin_memcpy(panel_at(j)[first + i], j < first ? band[i] + j : inverse_ + i * width, 8 * width);
  }

  // This gives a dependent row a pivot, so that its band can be finished.
  void add_one(Word *value) const {
    const Value one = this->from_entry(Words(1));
    *value = first_lane(to_bits(plus_product(spread(value), one, one)));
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
    for (size_t j = first; j < n; j += width) {
      const size_t columns = lesser(width, n - j);
      __builtin_memcpy(probe_, band[stuck] + j, 8 * round_up(columns, lanes));
      multiply({probe_, 0}, Into::sum, {inverse_ + stuck * width, 0}, band.at(0, j), 1, stuck, columns);
      for (size_t k = 0; k < columns; ++k)
        if (residue_at(probe_ + k) != 0)
          return j + k;
    }
    return n;
  }

  Word prime_;
  Divisor divisor_;
  Word determinant_; // shifted
  size_t independent_rows_;
  Target block_;
  Word *probe_, *partners_; // column j was swapped with partners_[j]
  alignas(64) Word inverse_[width * width];
};

} // namespace sunzi::SUNZI_TIER

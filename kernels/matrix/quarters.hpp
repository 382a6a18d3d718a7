// Products of matrices modulo a word that is the product of four primes of 12 bits or so. One instruction multiplies
// sixteen such residues, where it multiplies four doubles, and the conversions still see only the whole words. So this
// wins wherever the tiles take much of the time, and the primes last.
//
// The tiles run twice, on two of the primes each time. A word of a factor holds four residues, of two entries x and y
// that are a vector apart in the depth; a word of a product holds two sums of 32 bits. From the low end:
//
//   factor     x mod p, y mod p, x mod q, y mod q
//   product    the sum mod p, the sum mod q
#pragma once

#include "kernels/matrix/quarter_moduli.hpp"
#include "kernels/matrix/tiles.hpp"

namespace sunzi::SUNZI_TIER {

// A ring for the tiles alone. Residues are within p/2, and a finished sum is within most_finished.
class QuarterRing {
public:
  using Value = Words;
  struct Sum {
    Words total;
    SUNZI_INLINE void add(Value a, Value b) { total = add_quarter_products(total, a, b); }
  };
  static constexpr size_t tile_rows = 4, tile_vectors = 2;

  SUNZI_INLINE QuarterRing(Word p, Word q) : places_(places_of(p) | places_of(q) << 32) {}

  SUNZI_INLINE static constexpr size_t most_terms() { return 128; }
  SUNZI_INLINE static Sum start(Value c) { return {c}; }
  // The upper 16 bits are folded down. The flip makes the lower 16 signed, at the price of 2^15.
  [[nodiscard]] SUNZI_INLINE Value finish(Sum sum) const {
    const Words flip = 0x8000'0000'8000;
    return add_quarter_products(flip, sum.total ^ flip, places_);
  }

  static constexpr Word most_residue = matrix::largest_quarter_prime / 2, most_finished = (most_residue + 2) << 15;

private:
  // 1 and 2^16, modulo p.
  SUNZI_INLINE static Word places_of(Word p) { return 1 | ((((1 << 16) + p / 2) % p - p / 2) & 0xffff) << 16; }

  Word places_;
};

// Each term is two products.
static_assert(QuarterRing::most_finished +
                  2 * QuarterRing::most_terms() * QuarterRing::most_residue * QuarterRing::most_residue <
              Word{1} << 31);

class Quarters {
public:
  static constexpr size_t panel_columns = Tiles<QuarterRing>::panel_columns, depth_grain = 2 * lanes;

  // A panel has the rows for the first two primes, and then those for the others.
  static void pack(Word *panels, size_t depth, size_t first, const Word *entries, size_t rows, size_t columns, Word m) {
    const Quarters quarters(m);
    const size_t half = half_rows(depth);
    for (size_t j = 0; j < columns; j += panel_columns, panels += 2 * half * panel_columns)
      for (size_t k = first; k < first + rows; ++k) {
        Word *row = panels + (k / depth_grain * lanes + k % lanes) * panel_columns;
        for (size_t v = 0; v < lesser(panel_columns, columns - j); v += lanes) {
          const Reals x = exact_reals(load_upto(entries + (k - first) * columns + j + v, columns - j - v));
          SUNZI_UNROLL for (size_t pair = 0; pair < 2; ++pair) {
            Word *word = row + pair * half * panel_columns + v;
            const Words residues = quarters.split(x, pair);
            store(word, k % depth_grain < lanes ? residues : load(word) | residues << 16);
          }
        }
      }
  }

  static void multiply(Word *entries, size_t rows, size_t depth, size_t columns, const Word *panels, Word m,
                       Word *scratch) {
    assert(rows <= matrix::block_rows);
    const Quarters quarters(m);
    const size_t half = half_rows(depth), terms = half - lanes + lesser(lanes, depth - (2 * half - depth_grain));
    const Target a{scratch, 2 * half}; // a padded row of the factor and one of the product have room for that
    for (size_t i = 0; i < rows; ++i)
      for (size_t k = 0; k < depth; k += depth_grain) {
        const Word *row = entries + i * depth + k;
        const Reals x = exact_reals(load_upto(row, depth - k));
        const Reals y = depth - k > lanes ? exact_reals(load_upto(row + lanes, depth - k - lanes)) : Reals(0.0);
        SUNZI_UNROLL for (size_t pair = 0; pair < 2; ++pair)
            store(a[i] + pair * half + k / 2, quarters.split(x, pair) | quarters.split(y, pair) << 16);
      }

    const uint16_t *primes = quarters.factors_.primes;
    const Tiles<QuarterRing> tiles[2] = {{primes[0], primes[1]}, {primes[2], primes[3]}};
    alignas(64) Word sums[matrix::block_rows * 2 * panel_columns];
    const Target c{sums, 2 * panel_columns};
    for (size_t j = 0; j < columns; j += panel_columns) {
      const size_t width = lesser(panel_columns, columns - j);
      for (size_t pair = 0; pair < 2; ++pair, panels += half * panel_columns)
        tiles[pair].multiply(c.at(0, pair * panel_columns), Into::place, a.at(0, pair * half), {panels, panel_columns},
                             rows, terms, width);
      for (size_t i = 0; i < rows; ++i)
        for (size_t v = 0; v < width; v += lanes)
          store_upto(entries + i * columns + j + v, quarters.join(load(c[i] + v), load(c[i] + panel_columns + v)),
                     width - v);
    }
  }

private:
  SUNZI_INLINE explicit Quarters(Word m) : factors_(matrix::quarter_modulus(m)), whole_(modulus_of(m)) {
    SUNZI_UNROLL for (size_t i = 0; i < 4; ++i) {
      primes_[i] = modulus_of(factors_.primes[i]);
      inverses_[i] = static_cast<double>(factors_.inverses[i]);
      cofactors_[i] = whole_.m / primes_[i].m;
    }
  }

  SUNZI_INLINE static RealModulus modulus_of(Word m) { return {static_cast<double>(m), 1 / static_cast<double>(m)}; }
  SUNZI_INLINE static size_t half_rows(size_t depth) { return round_up(depth, depth_grain) / 2; }

  // The residues of x modulo a pair of the primes, in the first and third quarters. With x below 2^50 a remainder is
  // within p/2 + 1/8, and so within p/2.
  [[nodiscard]] SUNZI_INLINE Words split(Reals x, size_t pair) const {
    const auto residue = [&](const RealModulus &p) __attribute__((always_inline)) {
      return as_words(fnma(rounded_product(x, p.reciprocal), p.m, x + rounder));
    };
    return (residue(primes_[2 * pair]) & 0xffff) | (residue(primes_[2 * pair + 1]) << 48 >> 16);
  }

  // From four finished sums to [0, m). Each times its inverse is below 2^40, and each term of the total is within m/2.
  [[nodiscard]] SUNZI_INLINE Words join(Words first, Words second) const {
    const Words signs = 0x8000'0000'8000'0000;
    const Words sums[4] = {(first ^ signs) & low_mask(32), (first ^ signs) >> 32, (second ^ signs) & low_mask(32),
                           (second ^ signs) >> 32};
    Reals total = 0.0;
    SUNZI_UNROLL for (size_t i = 0; i < 4; ++i) {
      const Reals sum = as_reals(sums[i] | bits_of(0x1p52)) - (0x1p52 + 0x1p31);
      total = fma(primes_[i].reduce(sum * inverses_[i]), cofactors_[i], total);
    }
    return to_residue(whole_.reduce(total), factors_.m);
  }

  const matrix::QuarterModulus &factors_;
  RealModulus whole_, primes_[4];
  Reals inverses_[4], cofactors_[4];
};

static_assert(matrix::largest_quarter_prime * matrix::largest_quarter_prime < 1 << 25, "a modulus is below 2^50");

} // namespace sunzi::SUNZI_TIER

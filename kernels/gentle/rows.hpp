// Gentle moduli, after van der Hoeven's "Faster Chinese remaindering". A gentle row is a run of neighbouring
// moduli whose product is just below a power of two: R - d, where R = B^K, B = 2^digit_bits and d < B. Arithmetic
// modulo such a product takes K products of digits, not K^2, so the kernels convert to the rows first, and split each
// row afterwards. They win on batches, and as the leaves of trees. Any basis may start with rows, however it was made.
//
// The kernels' digits are lazy, and stay within L = 3B / (1 - d/B); in doubles, within 2L/3. recurrences.hpp shows why.
#pragma once

#include "support/word.hpp"

namespace sunzi::gentle {

constexpr size_t least_digits = 2, most_digits = 6, least_digit_bits = 36, most_digit_bits = 48;
constexpr size_t most_row_moduli = 8;
constexpr Word largest_modulus = Word{1} << 50;

struct RowShape {
  size_t moduli = 0, digits = 0, digit_bits = 0;

  [[nodiscard]] SUNZI_INLINE constexpr size_t bits() const { return digits * digit_bits; }
  // The largest d with K L <= 2^52.
  [[nodiscard]] SUNZI_INLINE constexpr Word largest_delta() const {
    const Word base = Word{1} << digit_bits;
    return base - lesser(base, low_word(full_product(base, 3 * digits * base) >> 52));
  }
};

struct Prefix {
  RowShape shape;
  size_t rows = 0;

  [[nodiscard]] constexpr size_t moduli() const { return rows * shape.moduli; }
};

// The rows of one shape at the start of the moduli, if any. Their moduli are odd, and from 3 to largest_modulus.
Prefix find_rows(const Word *moduli, size_t count);

// The d of a row.
SUNZI_INLINE Word delta_of(const Word *row, const RowShape &shape) {
  Word product = 1;
  for (size_t i = 0; i < shape.moduli; ++i)
    product *= row[i];
  return -product;
}

} // namespace sunzi::gentle

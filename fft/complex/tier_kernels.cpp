// Compiled once per vector tier: the products by a matrix at each point, and the table of kernels.
#include "fft/complex/digits.hpp"

namespace sunzi::SUNZI_TIER::butterflies {
namespace {

using complex::BlockProduct;
using complex::Lanes;

// bound.hpp counts on the order of these sums. With few rows they would wait for each other, so several points go
// side by side.
template <Lanes layout, size_t Rows>
[[gnu::noinline]] void multiply_rows(Word *out, const Word *operands, const Word *table, const BlockProduct &block) {
  constexpr size_t entry_words = layout == Lanes::operands ? 1 : lanes, term_words = 2 * Rows * entry_words;
  constexpr size_t side_by_side = Rows == 1 ? 4 : Rows <= 3 ? 2 : 1;
  const size_t points = block.points, terms = block.terms, step = complex::spectrum_vectors(points) * lanes;
  const size_t table_step = block.table_terms * term_words;
  const auto part = [](const Word *p, bool is_one)
                        __attribute__((always_inline)) { return as_reals(in_register(is_one ? Words(*p) : load(p))); };
  for (size_t f = 0; f < points; f += side_by_side) {
    Point sums[side_by_side][Rows];
    SUNZI_UNROLL for (size_t i = 0; i < side_by_side * Rows; ++i) sums[i / Rows][i % Rows] = {0.0, 0.0};
    const Word *operand = operands + f * point_words, *entries = table + f * table_step;
    size_t j = 0;
    do {
      SUNZI_UNROLL for (size_t p = 0; p < side_by_side; ++p) {
        const Point x{part(operand + p * point_words, layout == Lanes::rows),
                      part(operand + p * point_words + lanes, layout == Lanes::rows)};
        SUNZI_UNROLL for (size_t r = 0; r < Rows; ++r) {
          const Word *entry = entries + p * table_step + 2 * r * entry_words;
          const Reals re = part(entry, entry_words == 1), im = part(entry + entry_words, entry_words == 1);
          sums[p][r] = plus_product(sums[p][r], x, {re, im});
        }
      }
      entries += term_words;
      operand += layout != Lanes::rows ? step : (j + 1) % lanes != 0 ? 1 : step - (lanes - 1);
    } while (++j != terms);
    SUNZI_UNROLL for (size_t i = 0; i < side_by_side * Rows; ++i) {
      put(out + i % Rows * step, f + i / Rows, sums[i / Rows][i % Rows]);
    }
  }
}

void multiply(Word *out, const Word *operands, const Word *table, const BlockProduct &block) {
  with_constant<1, complex::most_block_rows>(block.rows, [&]<size_t Rows>() {
    if (block.lanes == Lanes::operands)
      multiply_rows<Lanes::operands, Rows>(out, operands, table, block);
    else if (block.lanes == Lanes::matrices)
      multiply_rows<Lanes::matrices, Rows>(out, operands, table, block);
    else
      multiply_rows<Lanes::rows, Rows>(out, operands, table, block);
  });
}

constexpr size_t least_levels = bit_length(complex::least_points) - 1,
                 most_levels = bit_length(complex::most_points) - 1;

void forward_any(Word *spectrum, size_t points, size_t count) {
  with_constant<least_levels, most_levels>(bit_length(points) - 1, [=]<size_t Levels>() {
    count <= points ? forward<1 << Levels, true>(spectrum) : forward<1 << Levels, false>(spectrum);
  });
}

void inverse_any(Word *columns, Word *spectrum, size_t points, Output output) {
  with_constant<least_levels, most_levels>(bit_length(points) - 1, [=]<size_t Levels>() {
    if (output == Output::add)
      inverse<1 << Levels, Output::add>(columns, spectrum);
    else if (output == Output::set)
      inverse<1 << Levels, Output::set>(columns, spectrum);
    else
      inverse<1 << Levels, Output::set_upper_half>(columns, spectrum);
  });
}

} // namespace
} // namespace sunzi::SUNZI_TIER::butterflies

constinit const sunzi::complex::Kernels sunzi::SUNZI_TIER::complex_kernels{lanes,
                                                                           butterflies::cut,
                                                                           butterflies::squared_norms,
                                                                           butterflies::forward_any,
                                                                           butterflies::multiply,
                                                                           butterflies::inverse_any,
                                                                           butterflies::join};

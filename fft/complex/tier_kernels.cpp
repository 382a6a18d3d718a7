// Compiled once per vector tier: the products by a matrix at each point, and the table of kernels.
#include "fft/complex/digits.hpp"

namespace sunzi::SUNZI_TIER::butterflies {
namespace {

using complex::BlockProduct;
using complex::Lanes;

// bound.hpp counts on the order of these sums.
template <Lanes layout, size_t Rows>
[[gnu::noinline]] void multiply_rows(uint64_t *out, const uint64_t *operands, const uint64_t *table,
                                     const BlockProduct &block) {
  constexpr size_t entry_words = layout == Lanes::operands ? 1 : lanes, term_words = 2 * Rows * entry_words;
  const size_t points = block.points, terms = block.terms, step = complex::spectrum_vectors(points) * lanes;
  const size_t skipped_words = (block.table_terms - terms) * term_words;
  const auto entry = [&](size_t i) __attribute__((always_inline)) {
    return as_reals(in_register(layout == Lanes::operands ? Words(table[i]) : load(table + i * lanes)));
  };
  for (size_t f = 0; f < points; ++f, table += skipped_words) {
    Point sums[Rows];
    SUNZI_UNROLL for (size_t r = 0; r < Rows; ++r) sums[r] = {0.0, 0.0};
    const uint64_t *operand = operands + f * point_words;
    size_t j = 0;
    do {
      Point x{};
      if constexpr (layout == Lanes::rows) {
        x = {as_reals(Words(operand[0])), as_reals(Words(operand[lanes]))};
        operand += (j + 1) % lanes == 0 ? step - (lanes - 1) : 1;
      } else {
        x = {as_reals(in_register(load(operand))), as_reals(in_register(load(operand + lanes)))};
        operand += step;
      }
      SUNZI_UNROLL for (size_t r = 0; r < Rows; ++r) {
        const Reals re = entry(2 * r), im = entry(2 * r + 1);
        sums[r] = {fnma(x.im, im, fma(x.re, re, sums[r].re)), fma(x.im, re, fma(x.re, im, sums[r].im))};
      }
      table += term_words;
    } while (++j != terms);
    SUNZI_UNROLL for (size_t r = 0; r < Rows; ++r) put(out + r * step, f, sums[r]);
  }
}

void multiply(uint64_t *out, const uint64_t *operands, const uint64_t *table, const BlockProduct &block) {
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

void forward_any(uint64_t *spectrum, size_t points, size_t count) {
  with_constant<least_levels, most_levels>(bit_length(points) - 1, [=]<size_t Levels>() {
    count <= points ? forward<1 << Levels, true>(spectrum) : forward<1 << Levels, false>(spectrum);
  });
}

void inverse_any(uint64_t *columns, uint64_t *spectrum, size_t points, Output output) {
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

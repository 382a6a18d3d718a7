// The levels within a row, and pointwise products.
#pragma once

#include "fft/ntt/twiddles.hpp"

namespace sunzi::SUNZI_TIER {

// Two levels of every block in the row. A constant quarter leaves one pointer to move.
template <Direction direction, size_t quarter>
[[gnu::noinline]] void vertical_radix4(Word *x, size_t points, Planes planes, const ntt::Roots &roots) {
  const Butterflies field(roots);
  for (size_t block = 0; block < points / (4 * quarter); ++block, x += 3 * quarter) {
    const Powers w = planes.at(block, field);
    _Pragma("GCC unroll 1") for (const Word *end = x + quarter; x != end; x += lanes)
        radix4<direction>(field, x, x + quarter, x + 2 * quarter, x + 3 * quarter, w);
  }
}

// Four levels, where the registers hold sixteen values. That halves the loads and stores, and hides the latencies.
template <Direction direction, size_t sixteenth>
[[gnu::noinline]] void vertical_radix16(Word *x, size_t points, Planes outer, Planes inner, const ntt::Roots &roots) {
  const Butterflies field(roots);
  for (size_t block = 0; block < points / (16 * sixteenth); ++block, x += 15 * sixteenth) {
    _Pragma("GCC unroll 1") for (const Word *end = x + sixteenth; x != end; x += lanes) {
      Value v[16];
      SUNZI_UNROLL for (size_t k = 0; k < 16; ++k) v[k] = load_value(x + k * sixteenth);
      if constexpr (direction == Direction::forward) {
        const Powers w = outer.at(block, field);
        SUNZI_UNROLL for (size_t k = 0; k < 4; ++k) field.forward4(v[k], v[k + 4], v[k + 8], v[k + 12], w);
        SUNZI_UNROLL for (size_t k = 0; k < 16; k += 4)
            field.forward4(v[k], v[k + 1], v[k + 2], v[k + 3], inner.at(4 * block + k / 4, field));
      } else {
        SUNZI_UNROLL for (size_t k = 0; k < 16; k += 4)
            field.inverse4(v[k], v[k + 1], v[k + 2], v[k + 3], inner.at(4 * block + k / 4, field));
        const Powers w = outer.at(block, field);
        SUNZI_UNROLL for (size_t k = 0; k < 4; ++k) field.inverse4(v[k], v[k + 4], v[k + 8], v[k + 12], w);
      }
      SUNZI_UNROLL for (size_t k = 0; k < 16; ++k) store_bits(x + k * sixteenth, v[k]);
    }
  }
}

// The levels whose parts have `part` points or more. `last` is the lowest one's twiddles.
template <Direction direction, size_t part = lanes>
SUNZI_INLINE void vertical_levels(Word *x, size_t points, const Planes *last, const ntt::Roots &roots) {
  constexpr size_t steps = lanes == 8 ? 2 : 1, above = part << 2 * steps;
  if constexpr (direction == Direction::forward && above < most_row_points)
    if (above < points)
      vertical_levels<direction, above>(x, points, last - steps, roots);
  if constexpr (steps == 1)
    vertical_radix4<direction, part>(x, points, *last, roots);
  else if constexpr (above <= least_row_points)
    vertical_radix16<direction, part>(x, points, last[-1], last[0], roots);
  else
    above > points ? vertical_radix4<direction, part>(x, points, *last, roots)
                   : vertical_radix16<direction, part>(x, points, last[-1], last[0], roots);
  if constexpr (direction == Direction::inverse && above < most_row_points)
    if (above < points)
      vertical_levels<direction, above>(x, points, last - steps, roots);
}

SUNZI_INLINE void transpose_values(Value (&x)[lanes]) {
  Words rows[lanes];
  SUNZI_UNROLL for (size_t i = 0; i < lanes; ++i) rows[i] = to_bits(x[i]);
  transpose(rows);
  SUNZI_UNROLL for (size_t i = 0; i < lanes; ++i) x[i] = from_bits<Value>(rows[i]);
}

// Spectra stay transposed. A single lane has no leaf.
template <Direction direction>
[[gnu::noinline]] void leaf_levels(Word *row, size_t points, const Word *codes, const ntt::Roots &roots) {
  constexpr size_t quarter = lanes / 4;
  const Butterflies field(roots);
  for (const Word *end = row + points; row != end; row += tile_points, codes += tile_codes) {
    const auto twiddle = [&](size_t k) { return field.twiddle(in_register(load(codes + k * lanes))); };
    const Powers w{twiddle(0), twiddle(1), twiddle(2)};
    Value x[lanes];
    SUNZI_UNROLL for (size_t i = 0; i < lanes; ++i) x[i] = load_value(row + i * lanes);
    if constexpr (direction == Direction::forward) {
      transpose_values(x);
      SUNZI_UNROLL for (size_t i = 0; i != quarter; ++i)
          field.forward4(x[i], x[i + quarter], x[i + 2 * quarter], x[i + 3 * quarter], w);
      if constexpr (lanes == 8)
        SUNZI_UNROLL for (size_t i = 0; i < 4; ++i) field.forward2(x[2 * i], x[2 * i + 1], twiddle(3 + i));
    } else {
      if constexpr (lanes == 8)
        SUNZI_UNROLL for (size_t i = 0; i < 4; ++i) field.inverse2(x[2 * i], x[2 * i + 1], twiddle(3 + i));
      SUNZI_UNROLL for (size_t i = 0; i != quarter; ++i)
          field.inverse4(x[i], x[i + quarter], x[i + 2 * quarter], x[i + 3 * quarter], w);
      transpose_values(x);
    }
    SUNZI_UNROLL for (size_t i = 0; i < lanes; ++i) store_bits(row + i * lanes, x[i]);
  }
}

template <Direction direction>
void transform_row(Word *x, size_t points, const RowTwiddles &twiddles, const ntt::Roots &roots) {
  if constexpr (direction == Direction::forward)
    vertical_levels<direction>(x, points, twiddles.last, roots);
  if constexpr (lanes > 1)
    leaf_levels<direction>(x, points, twiddles.leaf, roots);
  if constexpr (direction == Direction::inverse)
    vertical_levels<direction>(x, points, twiddles.last, roots);
}

// Stored spectra are reduced, so only a product of two fresh rows has to reduce one.
enum class Pointwise { fresh, stored, accumulating };

template <Pointwise kind>
void multiply_points(Word *sum, const Word *a, const Word *b, size_t points, const ntt::Roots &roots) {
  const Field field(roots);
  for (size_t i = 0; i < points; i += lanes) {
    const Value reduced = kind == Pointwise::fresh ? field.reduce(load_value(a + i)) : load_value(a + i);
    const Value product = field.product(reduced, load_value(b + i));
    store_bits(sum + i,
               kind == Pointwise::accumulating ? field.reduce(Field::add(load_value(sum + i), product)) : product);
  }
}

inline void reduce_points(Word *x, size_t points, const ntt::Roots &roots) {
  const Field field(roots);
  for (size_t i = 0; i < points; i += lanes)
    store_bits(x + i, field.reduce(load_value(x + i)));
}

inline void run_row(const ntt::RowJob &job, size_t points, size_t block, const ntt::Roots &roots) {
  using ntt::RowJob;
  const RowTwiddles twiddles(points, block, roots);
  if (job.kind == RowJob::product)
    transform_row<Direction::forward>(job.y, points, twiddles, roots);
  if (job.kind != RowJob::inverse)
    transform_row<Direction::forward>(job.x, points, twiddles, roots);
  if (job.kind == RowJob::forward)
    return reduce_points(job.x, points, roots);
  if (job.kind == RowJob::product_by_spectrum)
    multiply_points<Pointwise::stored>(job.x, job.spectrum, job.x, points, roots);
  else if (job.kind != RowJob::inverse)
    multiply_points<Pointwise::fresh>(job.x, job.x, job.kind == RowJob::square ? job.x : job.y, points, roots);
  transform_row<Direction::inverse>(job.x, points, twiddles, roots);
}

} // namespace sunzi::SUNZI_TIER

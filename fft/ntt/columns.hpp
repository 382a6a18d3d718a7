// The levels that span rows.
//
// A length 3m splits as in Good and Thomas: with w a cube root of 1, third r of the spectrum is the transform of length
// m of A(w^r x) mod (x^m - 1). So the three thirds use the same twiddles as a power of two.
#pragma once

#include "fft/ntt/twiddles.hpp"

namespace sunzi::SUNZI_TIER {

constexpr std::ptrdiff_t column_lead_bytes = 1024;

template <Direction direction>
void run_pass(Word *const (&rows)[4], size_t points, size_t block, const ntt::Roots &roots) {
  const Butterflies field(roots);
  const auto run = [&, a = rows[0], b = rows[1], c = rows[2], d = rows[3]](const auto w)
                       __attribute__((always_inline)) {
                         for (size_t i = 0; i < points; i += lanes) {
                           prefetch(a + i, column_lead_bytes);
                           prefetch(b + i, column_lead_bytes);
                           prefetch(c + i, column_lead_bytes);
                           prefetch(d + i, column_lead_bytes);
                           radix4<direction>(field, a + i, b + i, c + i, d + i, w);
                         }
                       };
  block == 0 ? run(Ones{}) : run(powers_of_block(block, field, roots));
}

// On the way forward, the rows have just been cut.
template <Direction direction> SUNZI_INLINE Value load_source(const ntt::Head &head, size_t k, size_t i) {
  if constexpr (direction == Direction::inverse)
    prefetch(head.sources[k] + i, column_lead_bytes);
  return load_value(head.sources[k] + i);
}

// In both directions, heads take tight values to loose ones.
template <Direction direction, size_t radix>
[[gnu::noinline]] void binary_head(const ntt::Head head, const ntt::Roots &roots) {
  const Butterflies field(roots);
  for (size_t i = 0; i < head.points; i += lanes) {
    Value x[radix];
    SUNZI_UNROLL for (size_t k = 0; k < radix; ++k) x[k] = load_source<direction>(head, k, i);
    if constexpr (radix == 2)
      field.plain2(x[0], x[1]);
    else if constexpr (direction == Direction::forward)
      field.plain4(x[0], x[1], x[2], x[3]);
    else
      field.transposed4(x[0], x[1], x[2], x[3]);
    SUNZI_UNROLL for (size_t k = 0; k < radix; ++k) store_bits(head.rows[k] + i, x[k]);
  }
}

// Part 3g + halves * k of the coefficients, modulo the radix, goes to part g + halves * k of the spectrum. Parts 0 and
// 3 start at multiples of 3, so they share their powers of w.
template <Direction direction, size_t halves>
[[gnu::noinline]] void ternary_head(const ntt::Head head, const ntt::Roots &roots) {
  const Butterflies field(roots);
  const Twiddle turn = field.twiddle(Words(roots.cube_root_codes[0][halves * head.part_points % 3]));
  const auto place = [](size_t g, size_t k, bool spectral) {
    return ((spectral ? g : 3 * g) + halves * k) % (3 * halves);
  };
  for (size_t i = 0, phase = head.column % 3; i < head.points; i += lanes) {
    const Twiddle once = field.twiddle(load(roots.cube_root_codes[0] + phase));
    const Twiddle twice = field.twiddle(load(roots.cube_root_codes[1] + phase));
    phase = phase + lanes % 3 >= 3 ? phase + lanes % 3 - 3 : phase + lanes % 3;

    Value x[halves][3];
    SUNZI_UNROLL for (size_t j = 0; j < 3 * halves; ++j) x[j / 3][j % 3] =
        load_source<direction>(head, place(j / 3, j % 3, direction == Direction::inverse), i);
    if constexpr (halves == 2 && direction == Direction::inverse)
      SUNZI_UNROLL for (size_t k = 0; k < 3; ++k) field.plain2(x[0][k], x[1][k]);
    SUNZI_UNROLL for (auto &[a, b, c] : x) {
      if constexpr (direction == Direction::forward)
        field.plain3(a, b, c, turn);
      if constexpr (halves == 2)
        a = field.reduce(a);
      b = field.times(b, once);
      c = field.times(c, twice);
      if constexpr (direction == Direction::inverse)
        field.plain3(a, b, c, turn);
    }
    if constexpr (halves == 2 && direction == Direction::forward)
      SUNZI_UNROLL for (size_t k = 0; k < 3; ++k) field.plain2(x[0][k], x[1][k]);
    SUNZI_UNROLL for (size_t j = 0; j < 3 * halves; ++j)
        store_bits(head.rows[place(j / 3, j % 3, direction == Direction::forward)] + i, x[j / 3][j % 3]);
  }
}

template <Direction direction> void run_head(const ntt::Head &head, const ntt::Roots &roots) {
  switch (head.radix) {
  case 2:
    return binary_head<direction, 2>(head, roots);
  case 3:
    return ternary_head<direction, 1>(head, roots);
  case 4:
    return binary_head<direction, 4>(head, roots);
  default:
    return ternary_head<direction, 2>(head, roots);
  }
}

} // namespace sunzi::SUNZI_TIER

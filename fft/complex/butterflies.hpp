// The complex transform, two levels to a pass, down the tree of roots.hpp and back up. Any change to the arithmetic
// here changes the proof in bound.hpp.
//
// The pass at the top is pruned. Going down, it skips imaginary parts that are all zero. Going up, it may skip the real
// parts, and it rounds the coefficients straight into their columns.
#pragma once

#include "fft/complex/kernels.hpp"
#include "simd/lanes.hpp"

namespace sunzi::SUNZI_TIER::butterflies {

using complex::Output;

struct Point {
  Reals re, im;
};
constexpr size_t point_words = 2 * lanes;

SUNZI_INLINE Reals get_real(const Word *a, size_t f) { return as_reals(load(a + f * point_words)); }
SUNZI_INLINE Point get(const Word *a, size_t f) { return {get_real(a, f), get_real(a + lanes, f)}; }
SUNZI_INLINE void put(Word *a, size_t f, Point x) {
  store(a + f * point_words, as_words(x.re));
  store(a + f * point_words + lanes, as_words(x.im));
}

SUNZI_INLINE Point operator+(Point a, Point b) { return {a.re + b.re, a.im + b.im}; }
SUNZI_INLINE Point operator-(Point a, Point b) { return {a.re - b.re, a.im - b.im}; }
SUNZI_INLINE Point operator+(Reals a, Point b) { return {a + b.re, b.im}; }
SUNZI_INLINE Point operator-(Reals a, Point b) { return {a - b.re, -b.im}; }
SUNZI_INLINE Point times(Reals a, Point w) { return {a * w.re, a * w.im}; }
SUNZI_INLINE Point times(Point a, Point w) { return {fms(a.re, w.re, a.im * w.im), fma(a.im, w.re, a.re * w.im)}; }
SUNZI_INLINE Point over(Point a, Point w) { return {fma(a.re, w.re, a.im * w.im), fms(a.im, w.re, a.re * w.im)}; }

struct Roots {
  SUNZI_INLINE explicit Roots(size_t node) {
    SUNZI_UNROLL for (size_t j = 0; j < 3; ++j) {
      power[j] = {complex::roots.of_node[node].power[j].re, complex::roots.of_node[node].power[j].im};
    }
  }
  Point power[3];
};

template <bool Real> SUNZI_INLINE auto get_input(const Word *a, size_t f) {
  if constexpr (Real)
    return get_real(a, f);
  else
    return get(a, f);
}

// From a node of 4q points to its four grandchildren.
template <bool Real> SUNZI_INLINE void split_in_four(Word *a, size_t q, size_t node) {
  const Roots s(node);
  for (const Word *end = a + q * point_words; a != end; a += point_words) {
    const Point x1 = times(get_input<Real>(a, q), s.power[0]), x3 = times(get_input<Real>(a, 3 * q), s.power[2]);
    const Point odd_sum = x1 + x3, odd_difference = x1 - x3;
    const Point x2 = times(get_input<Real>(a, 2 * q), s.power[1]);
    const auto x0 = get_input<Real>(a, 0);
    const Point sum = x0 + x2, difference = x0 - x2;
    put(a, 0, sum + odd_sum);
    put(a, q, sum - odd_sum);
    put(a, 2 * q, {difference.re - odd_difference.im, difference.im + odd_difference.re});
    put(a, 3 * q, {difference.re + odd_difference.im, difference.im - odd_difference.re});
  }
}

// The way back, times 4. Calls take(f, point).
template <class Take> SUNZI_INLINE void merge_four(const Word *a, size_t q, size_t node, Take take) {
  const Roots s(node);
  for (size_t f = 0; f < q; ++f) {
    const Point x0 = get(a, f), x1 = get(a, f + q), sum = x0 + x1, odd_sum = x0 - x1;
    const Point x2 = get(a, f + 2 * q), x3 = get(a, f + 3 * q);
    const Point difference = x2 + x3, odd_difference{x2.im - x3.im, x3.re - x2.re};
    take(f, sum + difference);
    take(f + 2 * q, over(sum - difference, s.power[1]));
    take(f + q, over(odd_sum + odd_difference, s.power[0]));
    take(f + 3 * q, over(odd_sum - odd_difference, s.power[2]));
  }
}

// An odd number of levels has one of these at the top.
template <bool Real> SUNZI_INLINE void split_in_two(Word *a, size_t half) {
  const Point r = Roots(1).power[1];
  for (size_t f = 0; f < half; ++f) {
    const auto x0 = get_input<Real>(a, f);
    const Point x1 = times(get_input<Real>(a, f + half), r);
    put(a, f, x0 + x1);
    put(a, f + half, x0 - x1);
  }
}

template <class Take> SUNZI_INLINE void merge_two(const Word *a, size_t half, Take take) {
  const Point r = Roots(1).power[1];
  for (size_t f = 0; f < half; ++f) {
    const Point x0 = get(a, f), x1 = get(a, f + half);
    take(f, x0 + x1);
    take(f + half, over(x0 - x1, r));
  }
}

// Nodes up to this many points take each pass together. Larger ones finish a child while it is in the first cache.
constexpr size_t most_swept_points = 64;

// All levels from `count` neighbouring nodes down, each of Points points.
template <size_t Points> [[gnu::noinline]] void descend(Word *a, size_t first, size_t count) {
  for (size_t k = 0; k < count; ++k) {
    split_in_four<false>(a + k * Points * point_words, Points / 4, first + k);
    if constexpr (Points > most_swept_points)
      descend<Points / 4>(a + k * Points * point_words, 4 * (first + k), 4);
  }
  if constexpr (Points > 4 && Points <= most_swept_points)
    descend<Points / 4>(a, 4 * first, 4 * count);
}

template <size_t Points> [[gnu::noinline]] void ascend(Word *a, size_t first, size_t count) {
  if constexpr (Points > 4 && Points <= most_swept_points)
    ascend<Points / 4>(a, 4 * first, 4 * count);
  for (size_t k = 0; k < count; ++k, a += Points * point_words) {
    if constexpr (Points > most_swept_points)
      ascend<Points / 4>(a, 4 * (first + k), 4);
    merge_four(a, Points / 4, first + k, [a](size_t f, Point x) { put(a, f, x); });
  }
}

template <size_t Points> constexpr size_t top_radix = bit_length(Points) % 2 == 0 ? 2 : 4;

template <size_t Points, bool Real> void forward(Word *a) {
  constexpr size_t radix = top_radix<Points>;
  if constexpr (radix == 2)
    split_in_two<Real>(a, Points / 2);
  else
    split_in_four<Real>(a, Points / 4, 1);
  descend<Points / radix>(a, radix, radix);
}

template <size_t Points, Output output> void inverse(Word *columns, Word *a) {
  constexpr size_t radix = top_radix<Points>;
  const auto round = [columns](size_t t, Reals x) __attribute__((always_inline)) {
    store(columns + t * lanes, as_words(x + (output == Output::add ? as_reals(load(columns + t * lanes)) : rounder)));
  };
  const auto take = [round](size_t f, Point x) __attribute__((always_inline)) {
    if constexpr (output != Output::set_upper_half)
      round(f, x.re);
    round(Points + f, x.im);
  };
  ascend<Points / radix>(a, radix, radix);
  if constexpr (radix == 2)
    merge_two(a, Points / 2, take);
  else
    merge_four(a, Points / 4, 1, take);
}

} // namespace sunzi::SUNZI_TIER::butterflies

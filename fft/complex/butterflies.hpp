// The lanes' transform, two levels to a pass, down the real tree of roots.hpp from node 1, and back up. Any change to
// the order of the passes changes the proof in bound.hpp.
//
// The pass at the top is pruned. Going down, it skips imaginary parts that are all zero. Going up, it may skip the real
// parts, and it rounds the coefficients straight into their columns.
#pragma once

#include "fft/complex/kernels.hpp"
#include "fft/complex/points.hpp"

namespace sunzi::SUNZI_TIER::butterflies {

using complex::Output;

SUNZI_INLINE Roots roots_of(size_t node) { return {complex::real_tree.groups, node}; }

template <bool Real> SUNZI_INLINE auto inputs(const Word *a, size_t step) {
  return [=](size_t j) __attribute__((always_inline)) {
    if constexpr (Real)
      return get_real(a, j * step);
    else
      return get(a, j * step);
  };
}

// From a node of 4q points to its four grandchildren.
template <bool Real> SUNZI_INLINE void split_in_four(Word *a, size_t q, size_t node) {
  const Roots s = roots_of(node);
  for (const Word *end = a + q * point_words; a != end; a += point_words)
    split_four(s.power, inputs<Real>(a, q), Spaced{a, q});
}

// The way back, times 4. Calls take(f, point).
template <class Take> SUNZI_INLINE void merge_from_four(Word *a, size_t q, size_t node, Take take) {
  const Roots s = roots_of(node);
  for (size_t f = 0; f < q; ++f)
    merge_four(s.power, Spaced{a + f * point_words, q},
               [&](size_t j, Point x) __attribute__((always_inline)) { take(f + j * q, x); });
}

// An odd number of levels has one of these at the top.
template <bool Real> SUNZI_INLINE void split_in_two(Word *a, size_t half) {
  const Point r = roots_of(1).power[1];
  for (const Word *end = a + half * point_words; a != end; a += point_words)
    split_two(r, inputs<Real>(a, half), Spaced{a, half});
}

template <class Take> SUNZI_INLINE void merge_from_two(Word *a, size_t half, Take take) {
  const Point r = roots_of(1).power[1];
  for (size_t f = 0; f < half; ++f)
    merge_two(r, Spaced{a + f * point_words, half},
              [&](size_t j, Point x) __attribute__((always_inline)) { take(f + j * half, x); });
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
    merge_from_four(a, Points / 4, first + k, [a](size_t f, Point x) { put(a, f, x); });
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
    merge_from_two(a, Points / 2, take);
  else
    merge_from_four(a, Points / 4, 1, take);
}

} // namespace sunzi::SUNZI_TIER::butterflies

// Complex numbers in lanes, and the butterflies that both complex transforms are made of. Any change to the arithmetic
// here changes the proofs in bound.hpp and engine/bound.hpp.
#pragma once

#include "fft/complex/roots.hpp"

#ifdef SUNZI_TIER_IS_SCALAR
#include "simd/pairs.hpp"
#else
#include "simd/words.hpp"
#endif

namespace sunzi::SUNZI_TIER::butterflies {

// In memory, a vector of real parts and then one of imaginary parts.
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
SUNZI_INLINE Point plus_product(Point sum, Point x, Point t) {
  return {fnma(x.im, t.im, fma(x.re, t.re, sum.re)), fma(x.im, t.re, fma(x.re, t.im, sum.im))};
}

// Those of one node, in every lane.
struct Roots {
  SUNZI_INLINE Roots(const complex::RootGroup *groups, size_t node) {
    const complex::RootGroup &group = groups[node / complex::RootGroup::nodes];
    const size_t k = node % complex::RootGroup::nodes;
    SUNZI_UNROLL for (size_t j = 0; j < 3; ++j) power[j] = {group.part[j][0][k], group.part[j][1][k]};
  }
  Point power[3];
};

// From four points of a node, a quarter of it apart, to one of each grandchild. get(j) gives a Point, or real parts.
template <class Get, class Put> SUNZI_INLINE void split_four(const Point (&s)[3], Get get, Put put) {
  const Point x1 = times(get(1), s[0]), x3 = times(get(3), s[2]), odd_sum = x1 + x3, odd_difference = x1 - x3;
  const Point x2 = times(get(2), s[1]);
  const auto x0 = get(0);
  const Point sum = x0 + x2, difference = x0 - x2;
  put(0, sum + odd_sum);
  put(1, sum - odd_sum);
  put(2, Point{difference.re - odd_difference.im, difference.im + odd_difference.re});
  put(3, Point{difference.re + odd_difference.im, difference.im - odd_difference.re});
}

// The way back, times 4.
template <class Get, class Put> SUNZI_INLINE void merge_four(const Point (&s)[3], Get get, Put put) {
  const Point x0 = get(0), x1 = get(1), sum = x0 + x1, odd_sum = x0 - x1;
  const Point x2 = get(2), x3 = get(3);
  const Point difference = x2 + x3, odd_difference{x2.im - x3.im, x3.re - x2.re};
  put(0, sum + difference);
  put(2, over(sum - difference, s[1]));
  put(1, over(odd_sum + odd_difference, s[0]));
  put(3, over(odd_sum - odd_difference, s[2]));
}

// The same for one level.
template <class Get, class Put> SUNZI_INLINE void split_two(Point r, Get get, Put put) {
  const auto x0 = get(0);
  const Point x1 = times(get(1), r);
  put(0, x0 + x1);
  put(1, x0 - x1);
}

template <class Get, class Put> SUNZI_INLINE void merge_two(Point r, Get get, Put put) {
  const Point x0 = get(0), x1 = get(1);
  put(0, x0 + x1);
  put(1, over(x0 - x1, r));
}

// Points that are `step` apart, for a butterfly to get and to put.
struct Spaced {
  Word *first;
  size_t step;

  SUNZI_INLINE Point operator()(size_t j) const { return get(first, j * step); }
  SUNZI_INLINE void operator()(size_t j, Point x) const { put(first, j * step, x); }
};

} // namespace sunzi::SUNZI_TIER::butterflies

// The pass between the runs of digits and the rows of points, and the butterflies of the real tree's node 0.
#pragma once

#include "fft/complex/engine/kernels.hpp"
#include "fft/complex/points.hpp"

namespace sunzi::SUNZI_TIER::engine {

using namespace butterflies;
using complex::engine::Strip;

// One level of the real node: its points hold coefficients (0, 2) and (1, 3) of four that are a quarter apart. Their
// sums stay real, and their differences are the two parts of node 1. The step is its own way back, times 2, on the same
// numbers in another order.
template <class Get, class Put> SUNZI_INLINE void split_real_two(Get get, Put put) {
  const Point x = get(0), y = get(1);
  put(0, Point{x.re + x.im, y.re + y.im});
  put(1, Point{x.re - x.im, y.re - y.im});
}

template <class Get, class Put> SUNZI_INLINE void merge_real_two(Get get, Put put) {
  const Point sums = get(0), differences = get(1);
  put(0, Point{sums.re + differences.re, sums.re - differences.re});
  put(1, Point{sums.im + differences.im, sums.im - differences.im});
}

// Two levels. r is that of node 1.
template <class Get, class Put> SUNZI_INLINE void split_real_four(Point r, Get get, Put put) {
  Point halves[2][2]; // by child, then place
  SUNZI_UNROLL for (size_t k = 0; k < 2; ++k) {
    split_real_two([&](size_t j) { return get(2 * j + k); }, [&](size_t j, Point x) { halves[j][k] = x; });
  }
  split_real_two([&](size_t j) { return halves[0][j]; }, put);
  split_two(r, [&](size_t j) { return halves[1][j]; }, [&](size_t j, Point x) { put(2 + j, x); });
}

template <class Get, class Put> SUNZI_INLINE void merge_real_four(Point r, Get get, Put put) {
  Point halves[2][2];
  merge_two(r, [&](size_t j) { return get(2 + j); }, [&](size_t j, Point x) { halves[1][j] = x; });
  merge_real_two(get, [&](size_t j, Point x) { halves[0][j] = x; });
  SUNZI_UNROLL for (size_t k = 0; k < 2; ++k) {
    merge_real_two([&](size_t j) { return halves[j][k]; }, [&](size_t j, Point x) { put(2 * j + k, x); });
  }
}

SUNZI_INLINE Point root_of_node_one() { return Roots(complex::real_tree.groups, 1).power[1]; }

// Runs j and j + 4 are the two parts of a point.
inline void split_eight_runs(Word *rows, const Word *const *given, const Strip &strip) {
  const Point r = root_of_node_one();
  const Word *runs[8];
  SUNZI_UNROLL for (size_t j = 0; j < 8; ++j) runs[j] = given[j];
  rows += 2 * strip.first;
  for (size_t t = 0, count = strip.count, quarter = strip.run_digits / lanes; t < count; t += lanes)
    split_real_four(
        r, [&](size_t j) { return Point{as_reals(load(runs[j] + t)), as_reals(load(runs[j + 4] + t))}; },
        Spaced{rows + 2 * t, quarter});
}

inline void merge_eight_runs(Word *const *given, const Word *rows, const Strip &strip) {
  const Point r = root_of_node_one();
  Word *runs[8];
  SUNZI_UNROLL for (size_t j = 0; j < 8; ++j) runs[j] = given[j];
  rows += 2 * strip.first;
  for (size_t t = 0, count = strip.count, quarter = strip.run_digits / lanes; t < count; t += lanes)
    merge_real_four(
        r, [&](size_t j) { return get(rows + 2 * t, j * quarter); },
        [&](size_t j, Point x) {
          store(runs[j] + t, as_words(x.re));
          store(runs[j + 4] + t, as_words(x.im));
        });
}

// What both directions of an odd radix share. Row e, from 1 on, is the sum of run j times w^(ej), times w^(et) at place
// t. Runs j and Radix - j have conjugate roots, so their sum meets the cosine and their difference the sine.
template <size_t Radix> class OddRadix {
public:
  static constexpr size_t pairs = Radix / 2;

  SUNZI_INLINE OddRadix() {
    SUNZI_UNROLL for (size_t k = 0; k < pairs; ++k) powers_[k] = {table().part[0][0][k + 1], table().part[0][1][k + 1]};
  }

  // Calls step(place in the strip, place in row 0, place in row 1, place among the twiddles), all in words.
  template <class Step> SUNZI_INLINE static void for_each_place(const Strip &strip, Step step) {
    const size_t length = strip.run_digits, first = strip.first, end = first + strip.count;
    size_t phase = first % (8 * Radix);
    for (size_t t = first; t < end; t += lanes) {
      step(t - first, t < length / 2 ? 2 * t : 2 * t - length + lanes, length + 2 * t, phase);
      phase = phase + lanes == 8 * Radix ? 0 : phase + lanes;
    }
  }

  SUNZI_INLINE static Point twiddle(size_t e, size_t phase) {
    return {Reals::load_unaligned(table().part[e - 1][0] + phase),
            Reals::load_unaligned(table().part[e - 1][1] + phase)};
  }

  // `sum`, plus x[j - 1] times the cosine of w^(ej) for each j. And the same for the sine, from nothing.
  [[nodiscard]] SUNZI_INLINE Reals by_cosines(Reals sum, const Reals (&x)[pairs], size_t e) const {
    SUNZI_UNROLL for (size_t j = 1; j <= pairs; ++j) sum = fma(x[j - 1], power(e * j).re, sum);
    return sum;
  }
  [[nodiscard]] SUNZI_INLINE Reals by_sines(const Reals (&x)[pairs], size_t e) const {
    Reals sum = x[0] * power(e).im;
    SUNZI_UNROLL for (size_t j = 2; j <= pairs; ++j) {
      sum = e * j % Radix <= pairs ? fma(x[j - 1], power(e * j).im, sum) : fnma(x[j - 1], power(e * j).im, sum);
    }
    return sum;
  }

private:
  SUNZI_INLINE static const complex::OddRoots &table() { return complex::odd_roots.of_radix[pairs - 1]; }
  // w^k, or its conjugate.
  [[nodiscard]] SUNZI_INLINE Point power(size_t k) const { return powers_[lesser(k % Radix, Radix - k % Radix) - 1]; }

  Point powers_[pairs];
};

template <size_t Radix> void split_odd_runs(Word *rows, const Word *const *given, const Strip &strip) {
  constexpr size_t pairs = Radix / 2;
  const OddRadix<Radix> radix;
  const size_t row_words = 2 * strip.run_digits;
  const Word *runs[Radix];
  SUNZI_UNROLL for (size_t j = 0; j < Radix; ++j) runs[j] = given[j];
  radix.for_each_place(strip, [&](size_t t, size_t real, size_t point, size_t phase) __attribute__((always_inline)) {
    const Reals first = as_reals(load(runs[0] + t));
    Reals total = first, sums[pairs], differences[pairs];
    SUNZI_UNROLL for (size_t j = 1; j <= pairs; ++j) {
      const Reals x = as_reals(load(runs[j] + t)), y = as_reals(load(runs[Radix - j] + t));
      sums[j - 1] = x + y;
      differences[j - 1] = x - y;
      total = total + sums[j - 1];
    }
    store(rows + real, as_words(total));
    SUNZI_UNROLL for (size_t e = 1; e <= pairs; ++e) {
      const Point y{radix.by_cosines(first, sums, e), radix.by_sines(differences, e)};
      put(rows + point + (e - 1) * row_words, 0, times(y, radix.twiddle(e, phase)));
    }
  });
}

// A row and its conjugate add up to twice its real part. Row 0 has come back with half the factor that the others have.
template <size_t Radix> void merge_odd_runs(Word *const *given, const Word *rows, const Strip &strip) {
  constexpr size_t pairs = Radix / 2;
  const OddRadix<Radix> radix;
  const size_t row_words = 2 * strip.run_digits;
  Word *runs[Radix];
  SUNZI_UNROLL for (size_t j = 0; j < Radix; ++j) runs[j] = given[j];
  radix.for_each_place(strip, [&](size_t t, size_t real, size_t point, size_t phase) __attribute__((always_inline)) {
    const Reals first = as_reals(load(rows + real));
    Reals total = first, re[pairs], im[pairs];
    SUNZI_UNROLL for (size_t e = 1; e <= pairs; ++e) {
      const Point y = over(get(rows + point + (e - 1) * row_words, 0), radix.twiddle(e, phase));
      re[e - 1] = y.re;
      im[e - 1] = y.im;
      total = total + y.re;
    }
    store(runs[0] + t, as_words(total));
    SUNZI_UNROLL for (size_t j = 1; j <= pairs; ++j) {
      const Reals even = radix.by_cosines(first, re, j), odd = radix.by_sines(im, j);
      store(runs[j] + t, as_words(even + odd));
      store(runs[Radix - j] + t, as_words(even - odd));
    }
  });
}

} // namespace sunzi::SUNZI_TIER::engine

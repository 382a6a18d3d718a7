// What the planners ask of all engines alike: which shapes hold their sums, and what those cost.
#pragma once

#include "costs/model.hpp"
#include "fft/complex/engine/shape.hpp"
#include "fft/ntt/shape.hpp"

#include <sunzi/core.h>

#include <optional>

namespace sunzi {

// Of a spectrum, about.
constexpr size_t point_words(const Shape &shape) { return greater(shape.primes, 1) * shape.length; }

// Of one transform, in either direction.
constexpr double butterflies_of(const Shape &shape) {
  return shape.engine == EngineKind::ntt ? costs::butterflies(shape.length, shape.primes)
                                         : costs::complex_butterflies(shape.length);
}

inline double butterfly_ps(EngineKind engine) {
  const costs::Table &t = costs::tuned();
  return engine == EngineKind::ntt
             ? costs::real(t.butterfly_ps)
             : costs::real(t.complex_butterfly_ps) * (engine == EngineKind::fftw ? costs::fftw_ratio : 1);
}

inline double transform_ps(const Shape &shape) { return butterflies_of(shape) * butterfly_ps(shape.engine); }

// For each word of a product of points that is added to a sum, in cache.
inline double point_product_ps(EngineKind engine) {
  return costs::real(engine == EngineKind::ntt ? costs::tuned().point_product_ps
                                               : costs::tuned().complex_point_product_ps);
}

// Calls visit(shape) for each exact engine's widest shapes of at least that many limbs, by rising length, until it
// returns false or has had `most` of that engine's. sums_in(limbs) gives the Sums that a shape of so many limbs has to
// hold, and no longer shape has more terms. An engine that is forced is the only one, as long as it has a shape.
template <class SumsIn, class Visit>
void for_exact_shapes(size_t limbs, SumsIn sums_in, sunzi_engine engine, size_t most, Visit visit) {
  size_t count = 0;
  const auto counted = [&](const Shape &shape) {
    ++count;
    return visit(shape) && count < most;
  };
  if (engine != SUNZI_ENGINE_NTT)
    complex::engine::for_shapes_from(limbs, sums_in, counted);
  if (engine == SUNZI_ENGINE_COMPLEX && count != 0)
    return;
  count = 0;
  ntt::for_shapes_from(limbs, lesser(sums_in(limbs).terms, ntt::most_terms), counted);
}

// The one with the fastest transform.
inline std::optional<Shape> cheapest_exact_shape(size_t limbs, Sums sums, sunzi_engine engine) {
  std::optional<Shape> best;
  for_exact_shapes(
      limbs, [sums](size_t) { return sums; }, engine, 1,
      [&](const Shape &shape) {
        best = best && transform_ps(*best) <= transform_ps(shape) ? *best : shape;
        return false;
      });
  return best;
}

} // namespace sunzi

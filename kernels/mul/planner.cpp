// The tuned limits choose the method and the engine. For a transform, a search weighs one whole product, a wrapped one
// and blocks.
#include "kernels/mul/planner.hpp"

#include "costs/crossovers.hpp"
#include "fft/fftw/shape.hpp"
#include "fft/shapes.hpp"
#include "kernels/mul/schoolbook.hpp"

#include <algorithm>
#include <array>

namespace sunzi {
namespace {

using costs::real;

// The NTT's scratch, in limbs for each limb of a product that is long enough for it to matter.
constexpr size_t most_scratch_ratio = 5, least_bounded_limbs = 4096;

constexpr double product_butterflies(const Shape &shape) {
  return 3 * butterflies_of(shape) + costs::pointwise_levels * real(point_words(shape));
}
double ps_with(double ps, Use use) { return use == Use::once ? ps : ps * costs::prepared_share; }
double cyclic_ps(const Shape &shape, Use use) {
  const bool weighted = shape.engine == EngineKind::ntt && ntt::needs_weights(shape.bits, shape.length);
  return ps_with(product_butterflies(shape) * butterfly_ps(shape.engine), use) * (weighted ? costs::weighted_ratio : 1);
}

// An engine's widest shapes for a product that does not wrap, by rising size, without those that a larger one
// undercuts.
struct ShapeList {
  struct Entry {
    Shape shape;
    size_t limbs;
    double butterflies;
  };
  std::array<Entry, 100> entries{};
  size_t count = 0;

  constexpr explicit ShapeList(EngineKind engine) {
    namespace long_complex = complex::engine;
    for (size_t n = long_complex::least_length; engine == EngineKind::complex && n <= long_complex::most_length;
         n = long_complex::next_length(n))
      add({engine, n * long_complex::widest_unwrapped(n), n});
    for (size_t n = fftw::least_length; engine == EngineKind::fftw && n <= fftw::most_length; n = ntt::next_length(n))
      add({engine, n * fftw::widest(n, 1), n});
    for (size_t n = ntt::least_length; engine == EngineKind::ntt && n <= ntt::most_length; n = ntt::next_length(n))
      for (size_t primes = 3; primes <= 4; ++primes)
        if (ntt::widest(n, primes, 1, false) >= ntt::least_width)
          add({engine, n * ntt::widest(n, primes, 1, false), n, primes});
  }

  constexpr void add(const Shape &shape) {
    if (count != 0 && entries[count - 1].shape.bits >= shape.bits)
      return;
    while (count != 0 && entries[count - 1].butterflies >= product_butterflies(shape))
      --count;
    entries[count++] = {shape, shape.limbs(), product_butterflies(shape)};
  }

  [[nodiscard]] const Entry *begin() const { return entries.data(); }
  [[nodiscard]] const Entry *end() const { return entries.data() + count; }
  [[nodiscard]] size_t most_limbs() const { return entries[count - 1].limbs; }
  [[nodiscard]] const Entry *holding(size_t limbs) const {
    return std::partition_point(begin(), end(), [limbs](const Entry &entry) { return entry.limbs < limbs; });
  }
};

constexpr ShapeList shape_lists[] = {ShapeList(EngineKind::ntt), ShapeList(EngineKind::fftw),
                                     ShapeList(EngineKind::complex)};
const ShapeList &shapes_of(EngineKind engine) { return shape_lists[static_cast<size_t>(engine)]; }

// The tuned limits, for operands of any two lengths. Those count as two of their harmonic mean, which has the same
// ratio of quadratic to linear work.
class Choice {
public:
  Choice(size_t an, size_t bn, Use use, const sunzi_options &options) : an_(an), bn_(bn) {
    const costs::Table &all = costs::tuned();
    // A prepared operand saves a transform, as a square does, but no quadratic work.
    const costs::ProductLimits &limits = use == Use::once ? all.product : all.square;
    const costs::Range schoolbook = (use == Use::square ? all.square : all.product).schoolbook_limbs;
    const bool forced = options.engine != SUNZI_ENGINE_AUTO;
    const auto takes = [&](sunzi_engine engine, costs::Range range) {
      return forced ? options.engine == engine : within(range);
    };
    // One of FFTW's transforms runs on one thread.
    const auto shared = [&] {
      return !forced && options.threads > 1 && has_threads() && reaches(all.threads_from_limbs);
    };
    if (takes(SUNZI_ENGINE_FFTW, limits.fftw_limbs) && !shared() && fftw::is_available() &&
        an + bn <= shapes_of(EngineKind::fftw).most_limbs())
      engine_ = EngineKind::fftw;
    else if (takes(SUNZI_ENGINE_COMPLEX, limits.complex_limbs) &&
             lesser(an, bn) + bn <= shapes_of(EngineKind::complex).most_limbs())
      engine_ = EngineKind::complex;
    if (forced || engine_ != EngineKind::ntt || reaches(limits.ntt_from_limbs))
      method_ = Method::transform;
    else if (within(schoolbook) && lesser(an, bn) <= most_schoolbook_limbs)
      method_ = Method::schoolbook;
  }

  [[nodiscard]] Method method() const { return method_; }
  [[nodiscard]] EngineKind engine() const { return engine_; }

private:
  [[nodiscard]] bool reaches(size_t limbs) const { return 2 * an_ * bn_ >= limbs * (an_ + bn_); }
  [[nodiscard]] bool within(costs::Range range) const { return reaches(range.from) && !reaches(range.to); }

  size_t an_, bn_;
  Method method_ = Method::gmp;
  EngineKind engine_ = EngineKind::ntt;
};

class TransformSearch {
public:
  TransformSearch(size_t an, size_t bn, Use use, EngineKind engine)
      : an_(an), bn_(bn), use_(use), shapes_(shapes_of(engine)), butterfly_ps_(butterfly_ps(engine)) {}

  ProductPlan best() {
    const Entry *whole = shapes_.holding(an_ + bn_);
    if (whole != shapes_.end())
      consider(*whole, an_, ps_with(ps_of(*whole), use_), whole->shape.primes + 1);
    for (const Entry *entry = whole; entry != shapes_.begin() && entry[-1].limbs > bn_;) {
      --entry;
      const size_t limbs = entry->limbs, low = an_ + bn_ - limbs;
      if (costs::most_wrapped_part * low <= limbs && low <= lesser(an_, bn_) && may_wrap(entry->shape))
        consider(*entry, an_, ps_with(ps_of(*entry) + low_product_ps(low), use_), entry->shape.primes + 1);
      if (use_ == Use::square || limbs < bn_ + bn_ / costs::most_wrapped_part)
        continue;
      const double each = ps_with(ps_of(*entry), Use::prepared),
                   preparing = use_ == Use::once ? ps_of(*entry) - each : 0;
      consider(*entry, limbs - bn_, std::ceil(real(an_) / real(limbs - bn_)) * (each + ps_to_add(bn_)) + preparing,
               2 * entry->shape.primes);
    }
    return best_;
  }

private:
  using Entry = ShapeList::Entry;

  [[nodiscard]] double ps_of(const Entry &entry) const { return entry.butterflies * butterfly_ps_; }
  static double ps_to_add(size_t limbs) {
    return costs::added_limb_products * real(limbs * costs::tuned().limb_product_ps);
  }
  [[nodiscard]] double low_product_ps(size_t limbs) const {
    return std::min(costs::quadratic_product_ps(real(limbs), real(limbs)), ps_of(*shapes_.holding(2 * limbs))) +
           ps_to_add(limbs) + costs::wrapping_limb_products * real(costs::tuned().limb_product_ps);
  }
  [[nodiscard]] bool may_wrap(const Shape &shape) const {
    return shape.engine != EngineKind::complex ||
           complex::engine::holds(shape.length, shape.bits / shape.length, {1, an_, bn_});
  }

  // A plan that takes too much memory stays only if all others do.
  void consider(const Entry &entry, size_t block_limbs, double ps, size_t planes) {
    const size_t words = planes * entry.shape.length + (block_limbs < an_ ? bn_ : 0);
    const bool lean = entry.shape.engine != EngineKind::ntt || an_ + bn_ < least_bounded_limbs ||
                      words + words / 16 <= most_scratch_ratio * (an_ + bn_);
    if (lean != lean_ ? lean : ps < best_.ps) {
      best_ = {Method::transform, entry.shape, block_limbs, ps};
      lean_ = lean;
    }
  }

  size_t an_, bn_;
  Use use_;
  const ShapeList &shapes_;
  double butterfly_ps_;
  ProductPlan best_{Method::transform, {}, 0, INFINITY};
  bool lean_ = false;
};

// The cheapest of some cyclic shapes, unless a full product and a fold cost less.
class CyclicSearch {
public:
  CyclicSearch(size_t an, size_t bn, Use use, const sunzi_options &options)
      : use_(use), full_(plan_product(an, bn, use, options)) {
    least_ps_ = full_.method == Method::transform ? full_.ps : costs::quadratic_product_ps(real(an), real(bn));
  }

  // That of the full product, or else the NTT.
  [[nodiscard]] EngineKind engine() const { return full_.shape.engine; }
  [[nodiscard]] bool on_fftw() const { return engine() == EngineKind::fftw; }
  [[nodiscard]] const std::optional<Shape> &best() const { return best_; }

  void consider(const Shape &shape) {
    if (const double ps = cyclic_ps(shape, use_); ps <= least_ps_) {
      least_ps_ = ps;
      best_ = shape;
    }
  }

private:
  Use use_;
  ProductPlan full_;
  double least_ps_;
  std::optional<Shape> best_;
};

} // namespace

size_t least_planned_limbs() {
  size_t least = SIZE_MAX;
  for (const costs::ProductLimits &limits : {costs::tuned().product, costs::tuned().square})
    for (const costs::Range range :
         {limits.schoolbook_limbs, limits.complex_limbs, limits.fftw_limbs, {limits.ntt_from_limbs, SIZE_MAX}})
      least = range.from < range.to ? lesser(least, range.from) : least;
  return least;
}

ProductPlan plan_product(size_t an, size_t bn, Use use, const sunzi_options &options) {
  const Choice choice(an, bn, use, options);
  const Method method = choice.method();
  return method == Method::transform ? TransformSearch(an, bn, use, choice.engine()).best()
                                     : ProductPlan{method, {}, an, 0};
}

double prepared_ps(const ProductPlan &plan, size_t an) {
  return real(ceil_div(an, plan.block_limbs)) * cyclic_ps(plan.shape, Use::prepared);
}

std::optional<Shape> plan_cyclic(size_t bits, size_t an, size_t bn, Use use, const sunzi_options &options) {
  CyclicSearch search(an, bn, use, options);
  const bool ntt = !search.on_fftw() && (options.engine == SUNZI_ENGINE_AUTO || search.engine() == EngineKind::ntt);
  for (size_t n = ntt::least_length; n * (ntt ? ntt::least_width : 2) <= bits; n = ntt::next_length(n)) {
    if (const Shape shape{EngineKind::fftw, bits, n}; search.on_fftw() && fftw::is_safe(shape))
      search.consider(shape);
    for (size_t primes = 3; ntt && primes <= 4 && bits <= n * ntt::most_plain_width; ++primes)
      if (const Shape shape{EngineKind::ntt, bits, n, primes}; ntt::is_exact(shape))
        search.consider(shape);
  }
  const bool on_complex = !search.on_fftw() && options.engine != SUNZI_ENGINE_NTT && bits % 64 == 0;
  for (size_t width = complex::least_digit_bits; on_complex && width <= complex::most_digit_bits; ++width)
    if (const Shape shape{EngineKind::complex, bits, bits / width};
        bits % width == 0 && complex::engine::is_valid(shape) &&
        complex::engine::holds(shape.length, width, {1, an, bn}))
      search.consider(shape);
  return search.best();
}

std::optional<Shape> plan_cyclic_from(size_t least_limbs, size_t an, size_t bn, Use use, const sunzi_options &options) {
  CyclicSearch search(an, bn, use, options);
  const auto consider = [&](EngineKind engine) {
    if (least_limbs <= shapes_of(engine).most_limbs())
      search.consider(shapes_of(engine).holding(least_limbs)->shape);
  };
  const bool forced = options.engine != SUNZI_ENGINE_AUTO;
  if (search.on_fftw() || !forced || search.engine() == EngineKind::ntt)
    consider(search.on_fftw() ? EngineKind::fftw : EngineKind::ntt);
  if (!search.on_fftw() && options.engine != SUNZI_ENGINE_NTT)
    complex::engine::for_shapes_from(
        least_limbs, [bn](size_t limbs) { return Sums{1, limbs, bn}; },
        [&](const Shape &shape) {
          search.consider(shape);
          return false;
        });
  return search.best();
}

size_t threads_for(const Shape &shape, const sunzi_options &options) {
  return options.threads == 1
             ? 1
             : std::clamp<size_t>(shape.limbs() / costs::tuned().threads_from_limbs, 1, options.threads);
}

} // namespace sunzi

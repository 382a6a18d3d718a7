#include "kernels/mul/planner.hpp"

#include "fft/fftw/shape.hpp"
#include "fft/ntt/shape.hpp"
#include "kernels/mul/schoolbook.hpp"
#include "tables/thresholds.hpp"

#include <algorithm>
#include <array>

namespace sunzi {
namespace {

// The NTT's scratch, in limbs for each limb of a product that is long enough for it to matter.
constexpr size_t most_scratch_ratio = 5, least_bounded_limbs = 4096;

// In tenths of one level of butterflies on one point. Cutting, the pointwise product and joining are worth some levels
// together, and each call has a fixed part.
constexpr Word cost_of(const Shape &shape) {
  const size_t log_length = 10 * (bit_length(shape.length) - 1) + (shape.length % 3 == 0 ? 10 : 0);
  return greater(shape.primes, 1) * (shape.length * (log_length + 45) + 6000);
}

Word cost_with(Word cost, Use use) { return use == Use::once ? cost : cost * 7 / 10; }

struct Rung {
  Shape shape;
  Word cost;
};

// An engine's widest shapes by rising size, without those that a larger one undercuts.
struct Ladder {
  std::array<Rung, 100> rungs{};
  size_t count = 0;

  constexpr explicit Ladder(EngineKind engine) {
    const bool ntt = engine == EngineKind::ntt;
    for (size_t n = ntt::least_length; n <= (ntt ? ntt::most_length : fftw::most_length); n = ntt::next_length(n)) {
      if (!ntt)
        add({engine, n * fftw::widest(n, 1), n});
      for (size_t primes = 3; ntt && primes <= 4; ++primes)
        if (ntt::widest(n, primes, 1, false) >= ntt::least_width)
          add({engine, n * ntt::widest(n, primes, 1, false), n, primes});
    }
  }

  constexpr void add(const Shape &shape) {
    if (count != 0 && rungs[count - 1].shape.bits >= shape.bits)
      return;
    while (count != 0 && rungs[count - 1].cost >= cost_of(shape))
      --count;
    rungs[count++] = {shape, cost_of(shape)};
  }

  [[nodiscard]] const Rung *begin() const { return rungs.data(); }
  [[nodiscard]] const Rung *end() const { return rungs.data() + count; }
  [[nodiscard]] const Rung *holding(size_t limbs) const {
    return std::partition_point(begin(), end(), [limbs](const Rung &rung) { return rung.shape.bits < 64 * limbs; });
  }
};

constexpr Ladder ntt_ladder(EngineKind::ntt), fftw_ladder(EngineKind::fftw);

// The thresholds, for operands of any two lengths. Those count as two of their harmonic mean, which has the same ratio
// of quadratic to linear work.
class Choice {
public:
  Choice(size_t an, size_t bn, Use use, const sunzi_options &options)
      : an_(an), bn_(bn), all_(thresholds_of(active_tier()).products) {
    // A prepared operand saves a transform, as a square does, but no quadratic work.
    const ProductThresholds::Row &row = use == Use::once ? all_.product : all_.square;
    const LimbRange schoolbook = (use == Use::square ? all_.square : all_.product).schoolbook;
    const bool forced = options.engine != SUNZI_ENGINE_AUTO;
    // Threads serve the NTT far better.
    const bool shared = options.threads > 1 && has_threads() && reaches(greater(row.ntt_from, all_.threads_from));
    fftw_ = (forced ? options.engine == SUNZI_ENGINE_FFTW : within(row.fftw) && !shared && fftw::is_available()) &&
            fftw_ladder.holding(an + bn) != fftw_ladder.end();
    if (forced || fftw_ || reaches(row.ntt_from))
      method_ = Method::transform;
    else if (within(schoolbook) && lesser(an, bn) <= most_schoolbook_limbs)
      method_ = Method::schoolbook;
  }

  [[nodiscard]] Method method() const { return method_; }
  [[nodiscard]] const Ladder &ladder() const { return fftw_ ? fftw_ladder : ntt_ladder; }

  // Quadratic, and level with the ladder's transforms where those take over.
  [[nodiscard]] Word basecase_cost(size_t an, size_t bn) const {
    const size_t level = fftw_ && all_.product.fftw.from != 0 ? all_.product.fftw.from : all_.product.ntt_from;
    return ladder().holding(2 * level)->cost * lesser(an * bn, size_t{1} << 32) / (level * level);
  }

private:
  [[nodiscard]] bool reaches(size_t limbs) const { return 2 * an_ * bn_ >= limbs * (an_ + bn_); }
  [[nodiscard]] bool within(LimbRange range) const { return reaches(range.from) && !reaches(range.to); }

  size_t an_, bn_;
  const ProductThresholds &all_;
  Method method_ = Method::gmp;
  bool fftw_ = false;
};

class TransformSearch {
public:
  TransformSearch(size_t an, size_t bn, Use use, const Choice &choice)
      : an_(an), bn_(bn), use_(use), choice_(choice), ladder_(choice.ladder()) {}

  ProductPlan best() {
    const Rung *whole = ladder_.holding(an_ + bn_);
    consider(*whole, an_, cost_with(whole->cost, use_), whole->shape.primes + 1);
    for (const Rung *rung = whole; rung != ladder_.begin() && rung[-1].shape.limbs() > bn_;) {
      --rung;
      const size_t limbs = rung->shape.limbs(), low = an_ + bn_ - limbs;
      if (4 * low <= limbs && low <= lesser(an_, bn_))
        consider(*rung, an_, cost_with(rung->cost + low_product_cost(low), use_), rung->shape.primes + 1);
      if (use_ == Use::square || limbs < bn_ + bn_ / 4)
        continue;
      const size_t blocks = ceil_div(an_, limbs - bn_);
      consider(*rung, limbs - bn_,
               blocks * (cost_with(rung->cost, Use::prepared) + 10 * bn_) +
                   (use_ == Use::once ? rung->cost * 3 / 10 : 0),
               2 * rung->shape.primes);
    }
    return best_;
  }

private:
  [[nodiscard]] Word low_product_cost(size_t limbs) const {
    return lesser(choice_.basecase_cost(limbs, limbs), ladder_.holding(2 * limbs)->cost) + 10 * limbs;
  }

  // A plan that takes too much memory stays only if all others do.
  void consider(const Rung &rung, size_t block_limbs, Word cost, size_t planes) {
    const size_t words = planes * rung.shape.length + (block_limbs < an_ ? bn_ : 0);
    const bool lean = rung.shape.engine != EngineKind::ntt || an_ + bn_ < least_bounded_limbs ||
                      words + words / 16 <= most_scratch_ratio * (an_ + bn_);
    if (lean != lean_ ? lean : cost < best_.cost) {
      best_ = {Method::transform, rung.shape, block_limbs, cost};
      lean_ = lean;
    }
  }

  size_t an_, bn_;
  Use use_;
  const Choice &choice_;
  const Ladder &ladder_;
  ProductPlan best_{Method::transform, {}, 0, UINT64_MAX};
  bool lean_ = false;
};

// The cheapest shape of exactly that many bits.
std::optional<Rung> exact_rung(size_t bits, const Ladder &ladder) {
  std::optional<Rung> best;
  const bool ntt = &ladder == &ntt_ladder;
  for (size_t n = ntt::least_length; n * (ntt ? ntt::least_width : 2) <= bits; n = ntt::next_length(n)) {
    for (size_t primes = 3; primes <= 4 && bits <= n * ntt::most_plain_width; ++primes) {
      const Shape shape{ntt ? EngineKind::ntt : EngineKind::fftw, bits, n, ntt ? primes : 0};
      const Word cost = cost_of(shape) * (ntt && ntt::needs_weights(bits, n) ? 5 : 4) / 4;
      if ((ntt ? ntt::is_exact(shape) : fftw::is_safe(shape)) && (!best || cost < best->cost))
        best = {shape, cost};
    }
  }
  return best;
}

// The shape, unless a full product and a fold cost less. Costs do not compare across engines, but lengths do.
std::optional<Shape> unless_dearer(const Rung &rung, const Choice &cyclic, size_t an, size_t bn, Use use,
                                   const sunzi_options &options) {
  const ProductPlan full = plan_product(an, bn, use, options);
  if (full.method == Method::transform && full.shape.engine != rung.shape.engine)
    return 3 * rung.shape.limbs() <= 2 * (an + bn) ? std::optional(rung.shape) : std::nullopt;
  const Word full_cost = full.method == Method::transform ? full.cost : cyclic.basecase_cost(an, bn);
  return cost_with(rung.cost, use) <= full_cost ? std::optional(rung.shape) : std::nullopt;
}

} // namespace

size_t least_planned_limbs_of(Tier tier) {
  size_t least = SIZE_MAX;
  for (const ProductThresholds::Row &row : {thresholds_of(tier).products.product, thresholds_of(tier).products.square})
    for (const LimbRange range : {row.schoolbook, row.fftw, {row.ntt_from, SIZE_MAX}})
      least = range.from < range.to ? lesser(least, range.from) : least;
  return least;
}

ProductPlan plan_product(size_t an, size_t bn, Use use, const sunzi_options &options) {
  const Choice choice(an, bn, use, options);
  const Method method = choice.method();
  return method == Method::transform ? TransformSearch(an, bn, use, choice).best() : ProductPlan{method, {}, an, 0};
}

Word prepared_cost(const ProductPlan &plan, size_t an) {
  const uint128 cost = full_product(ceil_div(an, plan.block_limbs), cost_with(cost_of(plan.shape), Use::prepared));
  return high_word(cost) == 0 ? low_word(cost) : UINT64_MAX;
}

std::optional<Shape> plan_cyclic(size_t bits, size_t an, size_t bn, Use use, const sunzi_options &options) {
  const Choice choice(an, bn, use, options);
  const std::optional<Rung> rung = exact_rung(bits, choice.ladder());
  return rung ? unless_dearer(*rung, choice, an, bn, use, options) : std::nullopt;
}

std::optional<Shape> plan_cyclic_from(size_t least_limbs, size_t an, size_t bn, Use use, const sunzi_options &options) {
  const Choice choice(an, bn, use, options);
  const Rung *rung = choice.ladder().holding(least_limbs);
  return rung != choice.ladder().end() ? unless_dearer(*rung, choice, an, bn, use, options) : std::nullopt;
}

size_t threads_for(const Shape &shape, const sunzi_options &options) {
  return options.threads == 1 ? 1
                              : std::clamp<size_t>(shape.limbs() / thresholds_of(active_tier()).products.threads_from,
                                                   1, options.threads);
}

} // namespace sunzi

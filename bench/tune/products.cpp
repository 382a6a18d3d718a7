// Races the methods of a product against each other, and one thread against two.
#include "bench/operands.hpp"
#include "bench/tune/contest.hpp"
#include "fft/fftw/shape.hpp"
#include "fft/shapes.hpp"
#include "kernels/mul/product.hpp"
#include "kernels/mul/schoolbook.hpp"
#include "kernels/poly/arithmetic.hpp"
#include "support/buffer.hpp"

#include <cstdio>

namespace sunzi::bench {
namespace {

using SharedOperands = std::shared_ptr<const Operands>;

Limbs first_of(const Operands &x) { return {x.a.data(), x.a.size()}; }
Limbs second_of(const Operands &x) { return {x.second(), x.b.size()}; }

tools::Entrant by_plan(const SharedOperands &x, const ProductPlan &plan) {
  return x->entrant("sunzi", [x, plan](mp_limb_t *r) {
    // Below the first threshold, GMP is called without planning. The others have to pay for that step.
    if (plan.method == Method::gmp)
      return multiply_by_gmp(r, first_of(*x), second_of(*x));
    plan_product(x->a.size(), x->b.size(), Use::once, {});
    multiply(r, first_of(*x), second_of(*x), plan, {});
  });
}

void tune_limits(const std::string &name, costs::ProductLimits &limits, Use use) {
  // GMP is left behind at this size even where it is faster, since it aborts when its temporaries cannot be had.
  constexpr size_t most_gmp_limbs = 20000, most_limbs = 300000;
  enum { gmp, schoolbook, ntt, complex, fftw, methods };
  const Sizes sizes = sizes_between(8, most_limbs);
  std::vector<Times> times = measure(sizes, [use](size_t n) {
    const auto x = std::make_shared<const Operands>(n, n, use == Use::square);
    Entrants entrants(methods);
    if (n <= most_gmp_limbs)
      entrants[gmp] = by_plan(x, {Method::gmp, {}, n, 0});
    if (n <= most_schoolbook_limbs && active_tier() != Tier::portable)
      entrants[schoolbook] = by_plan(x, {Method::schoolbook, {}, n, 0});
    entrants[ntt] = by_plan(x, plan_product(n, n, use, {.engine = SUNZI_ENGINE_NTT}));
    if (const ProductPlan plan = plan_product(n, n, use, {.engine = SUNZI_ENGINE_COMPLEX});
        plan.shape.engine == EngineKind::complex)
      entrants[complex] = by_plan(x, plan);
    if (fftw::is_available())
      entrants[fftw] = by_plan(x, plan_product(n, n, use, {.engine = SUNZI_ENGINE_FFTW}));
    return entrants;
  });
  const auto record_range = [&](const std::string &method, costs::Range &range, costs::Range wins) {
    range = wins;
    if (wins.from != wins.to)
      std::printf("  t.%s.%s = {.from = %zu, .to = %zu};\n", name.c_str(), method.c_str(), wins.from, wins.to);
  };
  record_range("schoolbook_limbs", limits.schoolbook_limbs, challenge(times[gmp], times[schoolbook], sizes));
  record({name + ".ntt_from_limbs", limits.ntt_from_limbs}, takeover(times[gmp], times[ntt], sizes));
  record_range("complex_limbs", limits.complex_limbs, challenge(times[gmp], times[complex], sizes));
  record_range("fftw_limbs", limits.fftw_limbs, challenge(times[gmp], times[fftw], sizes));
}

// One transform, past the planner and its present threshold.
tools::Entrant on_threads(const SharedOperands &x, size_t threads) {
  const size_t size = 2 * x->a.size();
  const Shape shape = cheapest_exact_shape(size, {1, size / 2, size / 2}, SUNZI_ENGINE_AUTO).value_or(Shape{});
  const std::shared_ptr<const Transform> transform = make_transform(shape);
  const auto scratch = std::make_shared<Buffer>(transform->product_scratch_words(Team(threads)));
  return x->entrant("sunzi", [=](mp_limb_t *r) {
    (void)transform->product(r, {0, size}, first_of(*x), second_of(*x), scratch->data(), Team(threads));
  });
}

// Repeated calls find the workers awake, which a lone call does not. So the search starts where waking them is cheap.
size_t tune_threads() {
  const Sizes sizes = sizes_between(4000, 100000);
  std::vector<Times> times = measure(sizes, [](size_t n) {
    const auto x = std::make_shared<const Operands>(n, n);
    return Entrants{on_threads(x, 1), on_threads(x, 2)};
  });
  return takeover(times[0], times[1], sizes);
}

// The product of two polynomials, with their spectra at twice its length.
size_t tune_doubling() {
  const Sizes lengths{512, 1024, 2048, 4096, 8192, 16384, 32768};
  std::vector<Times> times = measure(lengths, [](size_t length) {
    const auto ring = std::make_shared<poly::Ring>(low_mask(61), length);
    const ntt::WordTransform *transform = ring->transform_for(length, SIZE_MAX);
    const size_t words = (*transform)->spectrum_words();
    Entrants entrants;
    for (const size_t least : {SIZE_MAX, size_t{0}})
      entrants.emplace_back(
          tools::Entrant{"sunzi",
                         [=, a = poly::Poly(length / 4 + 1, 1), spectra = std::make_shared<Buffer>(2 * words)] {
                           trial.least_doubled_length = least;
                           (void)ring->monic_product(a, a, *transform, spectra->data(), spectra->data() + words, alone);
                         },
                         [] { return true; }});
    return entrants;
  });
  return takeover(times[0], times[1], lengths);
}

} // namespace

void tune_products() {
  tune_limits("product", trial.product, Use::once);
  tune_limits("square", trial.square, Use::square);
  record(SUNZI_FIELD(threads_from_limbs), tune_threads());
  record(SUNZI_FIELD(least_doubled_length), tune_doubling());
}

} // namespace sunzi::bench

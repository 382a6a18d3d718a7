// Garner's digits of a coefficient, times the products of the primes before each, give it modulo m with no long number.
#include "fft/ntt/words.hpp"

#include "fft/ntt/shape.hpp"

namespace sunzi::ntt {
namespace {

// So k primes multiply to more than 2^(50k - 1).
static_assert(headroom(plain_primes, most_primes) >= 1 << 15);

Shape shape_for_words(size_t length, Word m) {
  assert(is_length(length));
  return {EngineKind::ntt, 64 * length, length, (2 * bit_length(m - 1) + bit_length(length - 1)) / 50 + 1};
}

} // namespace

WordTransform::WordTransform(size_t length, Word m) : WordTransform(shape_for_words(length, m), m) {}

WordTransform::WordTransform(const Shape &shape, Word m)
    : spectra_(ntt::make_transform(shape)), layout_(spectra_->shape()), divisor_(make_divisor(m)) {
  const Roots *roots = layout_.family.roots;
  for (size_t j = 0; j < layout_.primes; ++j) {
    places_[j] = j == 0 ? shifted_one(divisor_) : shifted_product(roots[j - 1].p, places_[j - 1], divisor_);
    Word *factors = mixed_radix_.factors[j], place = 1;
    for (size_t i = 0; i < j; ++i) {
      factors[i] = roots[j].p - place;
      place = roots[j].times(roots[i].p, place);
    }
    factors[j] = layout_.inverse_scale(j);
    const Word inverse = inverse_mod(place, roots[j].p);
    for (size_t i = 0; i <= j; ++i)
      factors[i] = roots[j].times(factors[i], inverse);
  }
}

// The points run backwards.
template <size_t primes> void WordTransform::evaluate_run(Word *r, const Word *digits, size_t count) const {
  const Divisor divisor = divisor_;
  const size_t plane_words = layout_.plane_words;
  for (const Word *point = digits + count; point-- != digits;) {
    uint128 sum = 0;
    SUNZI_UNROLL for (size_t i = 0; i < primes; ++i) sum += full_product(point[i * plane_words], places_[i]);
    // The sum is below 2^52 times the normal divisor.
    *r++ = shifted_remainder(sum, divisor) >> divisor.shift;
  }
}

void WordTransform::inverse(Word *r, Window window, Word *sum, const Team &team) const {
  team.for_each(layout_.primes,
                [&](size_t i) { sweep(layout_, i, {RowJob::inverse, sum + i * layout_.plane_words}, {}, {}, team); });
  constexpr decltype(&WordTransform::evaluate_run<1>) evaluators[] = {
      &WordTransform::evaluate_run<1>, &WordTransform::evaluate_run<2>, &WordTransform::evaluate_run<3>,
      &WordTransform::evaluate_run<4>};
  const size_t run = layout_.run_points(), lanes = layout_.kernels.lanes, end = window.first + window.count;
  // Coefficient k > 0 lies at point length - k, and coefficient 0 at point 0.
  team.for_each(length() / run, [&](size_t index) {
    Word *points = sum + layout_.start_of_point(index * run);
    const size_t last = length() - index * run, from = greater(last - run + 1, window.first),
                 to = lesser(last + 1, end);
    const bool has_zero = index == 0 && window.first == 0;
    if (from >= to && !has_zero)
      return;
    const size_t lowest = has_zero ? 0 : (last + 1 - to) / lanes * lanes;
    layout_.kernels.to_mixed_radix(points + lowest, layout_.plane_words, (from < to ? last + 1 - from : 1) - lowest,
                                   layout_.primes, mixed_radix_, layout_.family);
    if (from < to)
      (this->*evaluators[layout_.primes - 1])(r + (from - window.first), points + (last + 1 - to), to - from);
    if (has_zero)
      (this->*evaluators[layout_.primes - 1])(r, points, 1);
  });
}

} // namespace sunzi::ntt

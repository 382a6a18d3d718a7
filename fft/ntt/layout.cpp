// Splits a length into parts and rows, and builds the tables of roots on first use.
#include "fft/ntt/layout.hpp"

#include "fft/ntt/shape.hpp"
#include "simd/tier.hpp"
#include "support/turn.hpp"

namespace sunzi::ntt {
namespace {

const Kernels &active_kernels() { return SUNZI_ACTIVE(ntt_kernels); }

void fill(Family &family, const TransformPrimes &primes, const Kernels &kernels) {
  for (size_t i = 0; i < most_primes; ++i) {
    set_up(family.roots[i], primes, i);
    kernels.fill_codes(family.roots[i]);
  }
  family.joinings[0] = joining_of(primes, 3, kernels.digit_bits);
  family.joinings[1] = joining_of(primes, 4, kernels.digit_bits);
}

// Static storage takes no memory before its first use, and cannot fail. The heap serves only if the first to fill it
// has not come back.
template <const TransformPrimes &primes> const Family &family_of(const Kernels &kernels) {
  static constinit Family storage{};
  static constinit std::atomic<Family *> vacant = &storage, ready = nullptr;
  static constinit Turn turn;
  if (ready == nullptr)
    if (const Turn::Holder holder(turn, Turn::Overdue::take_over); ready == nullptr) {
      Family *family = vacant.exchange(nullptr);
      family = family != nullptr ? family : new Family{};
      fill(*family, primes, kernels);
      ready = family;
    }
  return *ready;
}

} // namespace

Layout::Layout(const Shape &shape)
    : kernels(active_kernels()), grid{shape.bits, shape.length, shape.bits / shape.length, shape.bits % shape.length,
                                      needs_weights(shape.bits, shape.length)},
      family(grid.weighted ? family_of<weighted_primes>(kernels) : family_of<plain_primes>(kernels)),
      primes(shape.primes) {
  size_t part_points = kernels.least_row_points;
  while (6 * part_points < shape.length)
    part_points *= 4;
  row_points = lesser(part_points, kernels.most_row_points);
  row_bits = trailing_zeros(row_points);
  radix = shape.length >> trailing_zeros(part_points);
  part_rows = part_points >> row_bits;
  gap = row_points == kernels.most_row_points ? 8 : 0;
  plane_words = start_of(radix * part_rows) + 8;
  assert(radix * part_points == shape.length && row_points <= most_row_points);
}

Word Layout::inverse_scale(size_t index) const {
  const Prime &prime = family.roots[index];
  Word scale = prime.p - ((radix % 3 == 0 ? (prime.p - 1) / 3 : prime.p - 1) >> trailing_zeros(grid.length));
  for (unsigned k = 0; k < kernels.lost_radices; ++k)
    scale = prime.times(scale, prime.radix);
  return scale;
}

} // namespace sunzi::ntt

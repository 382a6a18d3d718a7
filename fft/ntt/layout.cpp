#include "fft/ntt/layout.hpp"

#include "fft/ntt/shape.hpp"
#include "simd/tier.hpp"

namespace sunzi::ntt {
namespace {

const Kernels &active_kernels() { return SUNZI_ACTIVE(ntt_kernels); }

struct FilledFamily : Family {
  FilledFamily(const TransformPrimes &primes, const Kernels &kernels) {
    for (size_t i = 0; i < most_primes; ++i) {
      set_up(roots[i], primes, i);
      kernels.fill_codes(roots[i]);
    }
    joinings[0] = joining_of(primes, 3, kernels.digit_bits);
    joinings[1] = joining_of(primes, 4, kernels.digit_bits);
  }
};

// Static storage takes no memory before its first use, and cannot fail.
template <const TransformPrimes &primes> const Family &family_of(const Kernels &kernels) {
  static const FilledFamily family(primes, kernels);
  return family;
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
  row_bits = __builtin_ctzl(row_points);
  radix = shape.length >> __builtin_ctzl(part_points);
  part_rows = part_points >> row_bits;
  gap = row_points == kernels.most_row_points ? 8 : 0;
  plane_words = start_of(radix * part_rows) + 8;
  assert(radix * part_points == shape.length && row_points <= most_row_points);
}

uint64_t Layout::inverse_scale(size_t index) const {
  const Prime &prime = family.roots[index];
  uint64_t scale = prime.p - ((radix % 3 == 0 ? (prime.p - 1) / 3 : prime.p - 1) >> __builtin_ctzl(grid.length));
  for (unsigned k = 0; k < kernels.lost_radices; ++k)
    scale = prime.times(scale, prime.radix);
  return scale;
}

} // namespace sunzi::ntt

// Which shapes the number-theoretic transform computes exactly.
//
// Coefficients are below 2^b, with b = ceil(bits / length). One of a sum of cyclic products is then below
// terms * length * 2^(2b), or twice that with weights, which double some of its terms. Its residues determine it if
// that is below M, the product of the primes. Joining asks for a margin of M / 2^10.
#pragma once

#include "fft/matrix.hpp"
#include "fft/ntt/kernels.hpp"

namespace sunzi::ntt {

// Every tier has the lengths 2^k and 3 * 2^k between these.
constexpr size_t least_length = 256, most_length = size_t{3} << 30;
// Keeps terms * length below 2^48, so that a coefficient's third field is less than a digit.
constexpr size_t most_terms = size_t{1} << 16;

constexpr bool is_length(size_t length) {
  const size_t twos = length % 3 == 0 ? length / 3 : length;
  return least_length <= length && length <= most_length && (twos & (twos - 1)) == 0;
}
constexpr size_t next_length(size_t length) { return length % 3 == 0 ? length / 3 * 4 : length / 2 * 3; }

// A little less than M / 2^(50 primes), in units of 2^-16, with the margin taken off.
constexpr Word headroom(const TransformPrimes &family, size_t primes) {
  Word product = (Word{1} << 16) - (Word{1} << 6);
  for (size_t i = 0; i < primes; ++i)
    product = low_word(full_product(product, family.members[i].p) >> 50);
  return product;
}

// The greatest b. Plain widths are even.
constexpr size_t widest(size_t length, size_t primes, size_t terms, bool weighted) {
  const Word count = terms * length * (weighted ? 2 : 1);
  const Word room = weighted ? (primes == 3 ? headroom(weighted_primes, 3) : headroom(weighted_primes, 4))
                             : (primes == 3 ? headroom(plain_primes, 3) : headroom(plain_primes, 4));
  // The least s with count <= 2^s room / 2^16.
  size_t s = bit_length(count - 1);
  while ((uint128{room} << s) >> 16 < count)
    ++s;
  const size_t width = (50 * primes - s) / 2;
  return weighted ? lesser(width, most_weighted_width) : lesser(width, most_plain_width) / 2 * 2;
}

constexpr bool needs_weights(size_t bits, size_t length) { return bits % (2 * length) != 0; }

inline bool is_exact(const Shape &shape) {
  if (!is_length(shape.length) || shape.primes < 3 || shape.primes > 4 || shape.terms < 1 || shape.terms > most_terms)
    return false;
  const bool weighted = needs_weights(shape.bits, shape.length);
  return (!weighted || weighted_order % shape.length == 0) && shape.bits >= least_width * shape.length &&
         shape.bits <= widest(shape.length, shape.primes, shape.terms, weighted) * shape.length;
}

// Calls visit(shape) for the widest plain shapes of at least that many limbs, by rising length, until it returns false.
template <class Visit> void for_shapes_from(size_t limbs, size_t terms, Visit visit) {
  const size_t octave = size_t{1} << (bit_length(64 * limbs / most_plain_width | least_length) - 1);
  for (size_t length = octave; length <= most_length; length = next_length(length))
    for (size_t primes = 3; primes <= 4 && length * most_plain_width >= 64 * limbs; ++primes) {
      const size_t width = widest(length, primes, terms, false);
      if (width >= least_width && length * width >= 64 * limbs &&
          !visit(Shape{EngineKind::ntt, length * width, length, primes, terms}))
        return;
    }
}

// The shape is exact.
std::unique_ptr<const ExactTransform> make_transform(const Shape &shape);

} // namespace sunzi::ntt

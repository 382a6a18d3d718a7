// Polynomials modulo a prime word. Coefficients are in [0, p), lowest first, and no result overlaps an operand. Callers
// hold a NearestRounding.
#pragma once

#include "fft/ntt/words.hpp"
#include "support/product_sum.hpp"

#include <optional>

namespace sunzi::poly {

using Poly = std::vector<Word>;
using Terms = Limbs;

inline Terms terms_of(const Poly &a) { return {a.data(), a.size()}; }

// Immutable.
class Ring {
public:
  // For products whose windows end, and whose wrapped parts start, within `most_terms`.
  Ring(Word prime, size_t most_terms);

  [[nodiscard]] Word prime() const { return prime_; }
  // On the heap, at most.
  [[nodiscard]] size_t bytes() const { return 2 * transforms_.capacity() * sizeof(ntt::WordTransform); }
  // Of any word.
  [[nodiscard]] Word reduce(Word a) const { return a < prime_ ? a : residue({a}); }
  [[nodiscard]] Word minus(Word a, Word b) const { return a - b + (a < b ? prime_ : 0); }
  [[nodiscard]] Word plus(Word a, Word b) const { return minus(a, prime_ - b); }
  [[nodiscard]] Word times(Word a, Word b) const { return product_mod(a, b, divisor_); }

  using Sum = ProductSum;
  // Adds each a[k] b[step k].
  [[nodiscard]] SUNZI_INLINE Sum add_dot(Sum sum, const Word *a, const Word *b, size_t count,
                                         std::ptrdiff_t step) const {
    constexpr std::ptrdiff_t burst = 8;
    // So many products below 2^124 do not carry.
    for (; count >= burst && prime_ >> 62 == 0; count -= burst, a += burst, b += burst * step) {
      uint128 part = 0;
      SUNZI_UNROLL for (std::ptrdiff_t k = 0; k < burst; ++k) part += full_product(a[k], b[step * k]);
      sum.add(part);
    }
    for (std::ptrdiff_t k = 0; k < static_cast<std::ptrdiff_t>(count); ++k)
      sum.add(full_product(a[k], b[step * k]));
    return sum;
  }
  // Adds coefficient k of a b.
  [[nodiscard]] SUNZI_INLINE Sum add_coefficient(Sum sum, Terms a, Terms b, size_t k) const {
    const size_t from = k + 1 - lesser(k + 1, b.size), to = lesser(k + 1, a.size);
    return from < to ? add_dot(sum, a.data + from, b.data + (k - from), to - from, -1) : sum;
  }
  // Of fewer than 2^64 products, so the top word is below p.
  [[nodiscard]] SUNZI_INLINE Word residue(Sum sum) const {
    const unsigned shift = divisor_.shift % 64;
    const uint128 top = join_words(sum.top, high_word(sum.low));
    // Only for a small prime would the branch go one way.
    const Word high =
        prime_ >> 52 == 0 && top < prime_ ? low_word(top) << shift : shifted_remainder(top << shift, divisor_);
    return shifted_remainder(join_words(high, 0) | uint128{low_word(sum.low)} << shift, divisor_) >> shift;
  }

  // The shortest one of at least that length, if it beats that many products of coefficients.
  [[nodiscard]] const ntt::WordTransform *transform_for(size_t length, size_t products) const;

  // A window of the coefficients of a b.
  void multiply(Word *r, Window window, Terms a, Terms b, const Team &team) const;
  void schoolbook(Word *r, Window window, Terms a, Terms b) const;
  [[nodiscard]] Poly monic_product(const Poly &a, const Poly &b, const Team &team) const;

  // The same from the factors' spectra, for a degree up to the transform's length. `sum` is scratch, and may be either.
  [[nodiscard]] Poly monic_product(size_t degree, const Word *a, const Word *b, const ntt::WordTransform &transform,
                                   Word *sum, const Team &team) const;
  // The same again, where the factors' spectra are wanted too. If the product fits half the length, it is taken there,
  // and the spectra are doubled.
  [[nodiscard]] Poly monic_product(const Poly &a, const Poly &b, const ntt::WordTransform &transform, Word *of_a,
                                   Word *of_b, const Team &team) const;

  // The first `count` terms of 1/m in falling powers of x, as a polynomial. m is monic.
  [[nodiscard]] Poly reciprocal(Terms m, size_t count, const Team &team) const;
  // 1/a modulo a monic m, if there is one, with as many coefficients as m has degree. It takes quadratic time.
  [[nodiscard]] std::optional<Poly> inverse(Terms a, Terms m) const;

private:
  [[nodiscard]] const ntt::WordTransform *shortest_transform(size_t length) const;

  Word prime_;
  Divisor divisor_;
  std::vector<ntt::WordTransform> transforms_;
};

} // namespace sunzi::poly

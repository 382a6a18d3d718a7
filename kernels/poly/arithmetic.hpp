// Polynomials modulo a prime word. Coefficients are in [0, p), lowest first, and no result overlaps an operand. Callers
// hold a NearestRounding.
#pragma once

#include "fft/ntt/words.hpp"

#include <optional>

namespace sunzi::poly {

using Poly = std::vector<uint64_t>;
using Terms = Limbs;

inline Terms terms_of(const Poly &a) { return {a.data(), a.size()}; }

// Immutable.
class Ring {
public:
  // For products whose windows end, and whose wrapped parts start, within `most_terms`.
  Ring(uint64_t prime, size_t most_terms);

  [[nodiscard]] uint64_t prime() const { return prime_; }
  // On the heap, at most.
  [[nodiscard]] size_t bytes() const { return 2 * transforms_.capacity() * sizeof(ntt::WordTransform); }
  // Of any word.
  [[nodiscard]] uint64_t reduce(uint64_t a) const { return a < prime_ ? a : reduce(0, a); }
  [[nodiscard]] uint64_t minus(uint64_t a, uint64_t b) const { return a - b + (a < b ? prime_ : 0); }
  [[nodiscard]] uint64_t plus(uint64_t a, uint64_t b) const { return minus(a, prime_ - b); }
  [[nodiscard]] uint64_t times(uint64_t a, uint64_t b) const {
    return shifted_product(a, b << divisor_.shift, divisor_) >> divisor_.shift;
  }
  // The sum of a[k] b[step k].
  [[nodiscard]] SUNZI_INLINE uint64_t dot(const uint64_t *a, const uint64_t *b, size_t count,
                                          std::ptrdiff_t step) const {
    uint128 sum = 0;
    uint64_t carries = 0;
    if (count <= uncarried_terms_) {
      _Pragma("GCC unroll 4") for (std::ptrdiff_t k = 0; k < static_cast<std::ptrdiff_t>(count); ++k) sum +=
          full_product(a[k], b[step * k]);
    } else {
      _Pragma("GCC unroll 4") for (std::ptrdiff_t k = 0; k < static_cast<std::ptrdiff_t>(count); ++k) {
        const uint128 product = full_product(a[k], b[step * k]);
        sum += product;
        carries += sum < product ? 1 : 0;
      }
    }
    return reduce(carries, sum);
  }

  // The shortest one of at least that length, if it beats that many products of coefficients.
  [[nodiscard]] const ntt::WordTransform *transform_for(size_t length, size_t products) const;

  // A window of the coefficients of a b.
  void multiply(uint64_t *r, Window window, Terms a, Terms b, const Team &team) const;
  void schoolbook(uint64_t *r, Window window, Terms a, Terms b) const;

  // The first `count` terms of 1/m in falling powers of x, as a polynomial. m is monic.
  [[nodiscard]] Poly reciprocal(Terms m, size_t count, const Team &team) const;
  // 1/a modulo a monic m, if there is one, with as many coefficients as m has degree. It takes quadratic time.
  [[nodiscard]] std::optional<Poly> inverse(Terms a, Terms m) const;

private:
  // top < p.
  [[nodiscard]] SUNZI_INLINE uint64_t reduce(uint64_t top, uint128 rest) const {
    const unsigned shift = divisor_.shift % 64;
    uint64_t high = high_word(rest) << shift;
    if (top != 0 || high_word(rest) >= prime_ || prime_ >> 52 != 0)
      high = shifted_remainder(join_words(top, high_word(rest)) << shift, divisor_);
    return shifted_remainder(join_words(high, 0) | uint128{low_word(rest)} << shift, divisor_) >> shift;
  }

  uint64_t prime_;
  Divisor divisor_;
  size_t uncarried_terms_;
  std::vector<ntt::WordTransform> transforms_;
};

} // namespace sunzi::poly

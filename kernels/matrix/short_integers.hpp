// Entries of a few limbs, as types whose length the compiler knows. Their arithmetic is unrolled, and has no call and
// no branch on a sign.
#pragma once

#include "kernels/matrix/views.hpp"
#include "support/product_sum.hpp"

namespace sunzi::matrix {

// GMP keeps a limb to read even for zero.
SUNZI_INLINE Word low_limb(mpz_srcptr x) { return x->_mp_d[0] & -static_cast<Word>(x->_mp_size != 0); }

// For x below 2^63 in magnitude.
SUNZI_INLINE int64_t signed_word(mpz_srcptr x) {
  return static_cast<int64_t>(x->_mp_d[0] * static_cast<Word>(x->_mp_size));
}

// The longest of some integers.
struct Longest {
  size_t limbs = 0;
  Word low_limbs = 0;

  SUNZI_INLINE void see(mpz_srcptr x) {
    limbs = greater(limbs, mpz_size(x));
    low_limbs |= low_limb(x);
  }
  // Exact for one limb, and otherwise from above.
  [[nodiscard]] SUNZI_INLINE size_t bits() const { return limbs > 1 ? 64 * limbs : bit_length(low_limbs); }
};

template <size_t L> struct Short {
  Word limbs[L]; // of the magnitude
  Word sign;     // all ones if it is negative

  // x fits.
  SUNZI_INLINE static Short of(mpz_srcptr x) {
    Short y;
    y.limbs[0] = low_limb(x);
    SUNZI_UNROLL for (size_t t = 1; t < L; ++t) y.limbs[t] = mpz_getlimbn(x, mp_size(t));
    y.sign = mpz_sgn(x) < 0 ? ~Word{0} : 0;
    return y;
  }

  SUNZI_INLINE void write(mpz_ptr x) const {
    Word *room = room_in(x, L);
    SUNZI_UNROLL for (size_t t = 0; t < L; ++t) room[t] = limbs[t];
    finish_integer(x, {room, sign != 0}, L);
  }
};

// A sum of fewer than 2^62 products. A negative one is added as its complement, which is 2^(64 (A + B)) - 1 too much.
// Each limb has its own sum of two words, so no carry passes until the end.
template <size_t A, size_t B> class ShortSum {
public:
  SUNZI_INLINE void add(const Short<A> &a, const Short<B> &b, bool negated = false) {
    const Word sign = a.sign ^ b.sign ^ -static_cast<Word>(negated);
    ProductSum column;
    SUNZI_UNROLL for (size_t t = 0; t < A + B; ++t) {
      SUNZI_UNROLL for (size_t i = 0; i < A; ++i) if (i <= t && t - i < B) column.add(a.limbs[i], b.limbs[t - i]);
      sums_[t] += column.shift_out() ^ sign;
    }
    negatives_ -= sign;
  }

  // The sum fits L limbs.
  template <size_t L = A + B + 1> [[nodiscard]] SUNZI_INLINE Short<L> total() const {
    static_assert(L <= A + B + 1);
    Short<L> x;
    uint128 carry = negatives_;
    SUNZI_UNROLL for (size_t t = 0; t < A + B; ++t) {
      carry += sums_[t];
      if (t < L)
        x.limbs[t] = low_word(carry);
      carry >>= 64;
    }
    const Word top = low_word(carry) - negatives_;
    if constexpr (L > A + B)
      x.limbs[A + B] = top;
    x.sign = -(top >> 63);
    negate_if(x.limbs, L, x.sign != 0);
    return x;
  }

private:
  uint128 sums_[A + B] = {};
  Word negatives_ = 0;
};

} // namespace sunzi::matrix

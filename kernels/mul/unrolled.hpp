// Products of a few limbs in straight-line code, where a call into GMP would cost as much as the arithmetic.
#pragma once

#include "support/product_sum.hpp"

namespace sunzi {

constexpr size_t most_unrolled_limbs = 6;

// Column by column, in a sum of three words.
template <size_t n, bool square>
[[gnu::noinline]] void multiply_unrolled(mp_limb_t *__restrict r, const mp_limb_t *a, const mp_limb_t *b) {
  ProductSum sum;
  SUNZI_UNROLL for (size_t column = 0; column < 2 * n - 1; ++column) {
    SUNZI_UNROLL for (size_t i = 0; i < n; ++i) {
      if (const size_t j = column - i; j < n && (!square || i <= j)) {
        const uint128 product = full_product(a[i], b[j]);
        sum.add(product);
        if (square && i != j)
          sum.add(product);
      }
    }
    r[column] = sum.shift_out();
  }
  r[2 * n - 1] = sum.shift_out();
}

using UnrolledProduct = void (*)(mp_limb_t *, const mp_limb_t *, const mp_limb_t *);

template <bool square>
inline constexpr UnrolledProduct unrolled_products[most_unrolled_limbs] = {
    multiply_unrolled<1, square>, multiply_unrolled<2, square>, multiply_unrolled<3, square>,
    multiply_unrolled<4, square>, multiply_unrolled<5, square>, multiply_unrolled<6, square>};

// For two operands of n limbs, from 1 to most_unrolled_limbs.
SUNZI_INLINE void multiply_unrolled(mp_limb_t *r, const mp_limb_t *a, const mp_limb_t *b, size_t n) {
  (a == b ? unrolled_products<true> : unrolled_products<false>)[n - 1](r, a, b);
}

} // namespace sunzi

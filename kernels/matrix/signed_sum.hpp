// A sum of products of integers, on the caller's limbs, where the calls of mpz would take as long as the products.
// Callers hold a NearestRounding.
#pragma once

#include "costs/table.hpp"
#include "kernels/mul/product.hpp"
#include "support/integer.hpp"

#include <utility>

namespace sunzi::matrix {

class SignedSum {
public:
  // The sum is kept in two's complement in `size` limbs, which hold it and the two lengths of any product. `product`
  // has room for as many.
  SUNZI_INLINE SignedSum(Word *limbs, size_t size, Word *product) : limbs_(limbs), size_(size), product_(product) {}

  SUNZI_INLINE void add(IntegerView a, IntegerView b, bool negated, const sunzi_options &options) {
    if (a.size < b.size)
      std::swap(a, b);
    if (b.size == 0)
      return;
    const bool negative = negated != (a.negative != b.negative);
    const size_t length = a.size + b.size;
    assert(length <= size_);
    Word *product = is_empty_ ? limbs_ : product_;
    if (b.size == 1)
      product[a.size] = mpn_mul_1(product, a.limbs, mp_size(a.size), b.limbs[0]);
    else if (b.size <= costs::tuned().most_gmp_product_limbs)
      multiply_by_gmp(product, {a.limbs, a.size}, {b.limbs, b.size});
    else
      sunzi::multiply(product, {a.limbs, a.size}, {b.limbs, b.size}, options);
    for (size_t j = length; j < size_; ++j)
      product[j] = 0;
    if (std::exchange(is_empty_, false))
      is_negated_ = negative;
    else if (negative == is_negated_)
      mpn_add_n(limbs_, limbs_, product, mp_size(size_));
    else
      mpn_sub_n(limbs_, limbs_, product, mp_size(size_));
  }

  SUNZI_INLINE IntegerView finish() {
    if (is_empty_)
      return {limbs_, 0, false};
    const bool wrapped = limbs_[size_ - 1] >> 63 != 0;
    if (wrapped)
      mpn_neg(limbs_, limbs_, mp_size(size_));
    return {limbs_, trimmed_size(limbs_, size_), wrapped != is_negated_};
  }

private:
  Word *limbs_;
  size_t size_;
  Word *product_;
  bool is_empty_ = true, is_negated_ = false; // the limbs hold the sum with the sign that made its first term positive
};

} // namespace sunzi::matrix

// Brings the algorithms above the tuned limits, or those below, to any size for a scope.
#pragma once

#include "costs/table.hpp"

#include <algorithm>

namespace sunzi::tests {

// The tier's times, with every limit at `limit`. The product's own limits have their tests.
struct Limits : costs::Table {
  explicit Limits(size_t limit) : costs::Table(costs::tuned()) {
    scalar_narrow = scalar_wide = scalar_packed = {limit, limit};
    dense_narrow = dense_wide = {limit, limit, limit, limit};
    for (size_t *field :
         {&gentle_reduce_one_limbs, &most_treeless_limbs, &most_gmp_product_limbs, &most_gmp_divisor_limbs,
          &most_gmp_written_limbs, &most_merged_limbs, &most_divided_limbs, &most_whole_word_order})
      *field = limit;
    // A half-gcd needs some limbs to halve. The tuner starts far above this.
    most_gmp_gcd_limbs = most_lehmer_limbs = std::max<size_t>(limit, 4);
    costs::table_in_use = this;
  }
  ~Limits() { costs::table_in_use = nullptr; }
  Limits(const Limits &) = delete;
  Limits &operator=(const Limits &) = delete;
};

} // namespace sunzi::tests

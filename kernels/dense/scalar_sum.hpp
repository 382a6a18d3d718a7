// A sum of full products in three words, for the portable kernels.
#pragma once

#include "support/word.hpp"

namespace sunzi::portable {

struct ProductSum {
  uint128 low = 0;
  uint64_t top = 0;

  SUNZI_INLINE void add(uint64_t a, uint64_t b) { top += __builtin_add_overflow(low, full_product(a, b), &low); }

  SUNZI_INLINE void add(const uint64_t *a, const uint64_t *b, size_t n) {
    size_t j = 0;
    for (; j + 4 <= n; j += 4) {
      SUNZI_UNROLL for (size_t k = j; k < j + 4; ++k) add(a[k], b[k]);
    }
    for (; j < n; ++j)
      add(a[j], b[j]);
  }

  // Takes out the low word, and divides by 2^64.
  SUNZI_INLINE uint64_t shift_out() {
    const uint64_t word = low_word(low);
    low = join_words(top, high_word(low));
    top = 0;
    return word;
  }

  // The sum modulo d.normal.
  [[nodiscard]] SUNZI_INLINE uint64_t remainder(const Divisor &d) const {
    return shifted_remainder(join_words(shifted_remainder(join_words(top, high_word(low)), d), low_word(low)), d);
  }
};

} // namespace sunzi::portable

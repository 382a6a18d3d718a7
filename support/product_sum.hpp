// A sum of full products of words, in three words: the one accumulator of the scalar kernels.
#pragma once

#include "support/word.hpp"

namespace sunzi {

// That many products of a limb and a word of so many bits fit two words.
constexpr size_t products_per_run(size_t bits) { return bits <= 60 ? 16 : bits <= 62 ? 4 : 1; }

struct ProductSum {
  uint128 low = 0;
  Word top = 0;

  SUNZI_INLINE void add(uint128 term) { top += __builtin_add_overflow(low, term, &low); }
  SUNZI_INLINE void add(Word a, Word b) { add(full_product(a, b)); }

  SUNZI_INLINE void add(const Word *a, const Word *b, size_t n) {
    size_t j = 0;
    for (; j + 4 <= n; j += 4) {
      SUNZI_UNROLL for (size_t k = j; k < j + 4; ++k) add(a[k], b[k]);
    }
    for (; j < n; ++j)
      add(a[j], b[j]);
  }

  // The same where `Run` products fit two words, which saves most of the third's carries.
  template <size_t Run> SUNZI_INLINE void add_in_runs(const Word *a, const Word *b, size_t n) {
    for (; n >= Run; n -= Run, a += Run, b += Run) {
      uint128 run = 0;
      SUNZI_UNROLL for (size_t k = 0; k < Run; ++k) run += full_product(a[k], b[k]);
      add(run);
    }
    if constexpr (Run > 1)
      add_in_runs<Run / 4>(a, b, n);
  }

  // For bits in [1, 63], and a result that fits.
  SUNZI_INLINE void shift_left(size_t bits) {
    top = top << bits | high_word(low) >> (64 - bits);
    low = join_words(high_word(low) << bits | low_word(low) >> (64 - bits), low_word(low) << bits);
  }

  // Takes out the low word, and divides by 2^64.
  SUNZI_INLINE Word shift_out() {
    const Word word = low_word(low);
    low = join_words(top, high_word(low));
    top = 0;
    return word;
  }

  // The sum modulo d.normal.
  [[nodiscard]] SUNZI_INLINE Word remainder(const Divisor &d) const {
    return shifted_remainder(join_words(shifted_remainder(join_words(top, high_word(low)), d), low_word(low)), d);
  }
};

} // namespace sunzi

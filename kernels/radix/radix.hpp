// Radix conversion. Digits are gathered into words: digits of the largest power of the base that fits one. Both
// directions are binary trees whose nodes, at each level, all multiply by the same power, so one spectrum serves a
// level. The twos of that power are shifts, which makes a decimal product a sixth shorter.
//
// Words and digits come lowest first. Callers hold a NearestRounding.
#pragma once

#include "support/limbs.hpp"
#include "support/options.hpp"

#include <span>

namespace sunzi::radix {

struct Radix {
  // base >= 2.
  constexpr explicit Radix(Word digit_base) : base(digit_base), word_base(digit_base) {
    for (; high_word(full_product(word_base, base)) == 0; word_base *= base)
      ++word_digits;
    twos = trailing_zeros(word_base);
  }

  [[nodiscard]] constexpr Word odd_part() const { return word_base >> twos; }

  Word base, word_base; // the second is at least 2^32
  size_t word_digits = 1, twos = 0;
};

// Enough for any number of that many bits, and at most one too many. At least 1.
size_t digits_for(size_t bits, Word base);

// 2^height leaves of equal length, which hold `words` with less than a word to spare for each.
struct Levels {
  Levels(size_t words, size_t most_leaf_words)
      : height(bit_length((words - 1) / most_leaf_words)), leaf_words(((words - 1) >> height) + 1) {}

  [[nodiscard]] size_t words_at(size_t level) const { return leaf_words << level; }

  size_t height, leaf_words;
};

// odd^exponent.
LimbVector power_of(Word odd, size_t exponent);
LimbVector squared(const LimbVector &x, const sunzi_options &options);

// Threads take nodes of their own where there are enough, and otherwise share each product.
struct Sharing {
  Sharing(size_t nodes, size_t words, const sunzi_options &options);

  size_t node_threads;
  sunzi_options products;
};

// The words of x, perhaps with zeros on top.
LimbVector split(Limbs x, const Radix &radix, const sunzi_options &options);
// Turns words into limbs, perhaps with zeros on top.
void join(LimbVector &words, const Radix &radix, const sunzi_options &options);

// Fails if x has more digits.
void to_digits(std::span<Word> digits, Limbs x, const Radix &radix, const sunzi_options &options);
// Fails on a digit outside the base.
LimbVector from_digits(std::span<const Word> digits, const Radix &radix, const sunzi_options &options);

} // namespace sunzi::radix

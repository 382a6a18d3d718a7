// Neighbouring small moduli share a word: the kernels work modulo their product, and split the residue afterwards.
#pragma once

#include "kernels/dense/dense.hpp"
#include "support/buffer.hpp"

namespace sunzi {

// Bounds the terms in the sum that weighs one word.
constexpr size_t most_members = 8;

// The vector kernels have a narrow arithmetic for words up to this, and a wide one for the rest.
constexpr Word largest_narrow_word = Word{1} << 50;

// The shape of a packing, known before it is built.
struct Grouping {
  Word limit; // no product of two or more members exceeds it
  size_t words = 0;
  size_t members = 1; // in the fullest word
  size_t longest_bits = 0;
  bool narrow = true;
};

// Calls visit(word, first, end) for each greedy run of moduli.
template <class Visit> void for_each_word(const BasisView &basis, Word limit, Visit visit) {
  for (size_t first = 0, end = 0; first < basis.count; first = end) {
    Word word = basis.moduli[end++];
    while (end < basis.count && end - first < most_members && full_product(word, basis.moduli[end]) <= limit)
      word *= basis.moduli[end++];
    visit(word, first, end);
  }
}

Grouping group_moduli(const BasisView &basis, Word limit);

// Those worth a look, from the tightest to one that packs nothing.
template <class Visit> void for_each_grouping(const BasisView &basis, Visit visit) {
  constexpr Word limits[] = {UINT64_MAX, largest_narrow_word, 0};
  for (const Word limit : limits) {
    const Grouping grouping = group_moduli(basis, limit);
    visit(grouping);
    if (grouping.members == 1)
      return;
  }
}

// For the vector kernels of the active tier, whose digits have that many bits. Tighter packing means fewer words, but
// may need the wide arithmetic, and splitting is not free.
Grouping cheapest_grouping(const BasisView &basis, size_t narrow_digit_bits, size_t wide_digit_bits);

class Packing {
public:
  Packing(const BasisView &basis, const Grouping &grouping);
  ~Packing();

  [[nodiscard]] SUNZI_INLINE size_t words() const { return words_; }
  [[nodiscard]] SUNZI_INLINE bool packed() const { return first(words_) != words_; }
  [[nodiscard]] SUNZI_INLINE const Word *moduli() const { return buffer_.data(); }
  // Word w holds the moduli from first(w) up to first(w + 1).
  [[nodiscard]] SUNZI_INLINE size_t first(size_t w) const { return buffer_.data()[words_ + w]; }
  // The weight of member i, as a residue modulo its word.
  [[nodiscard]] Word weight(const BasisView &basis, size_t w, size_t i) const;

  // With t_w the weighted residue modulo word w, and q the integer part of the sum of t_w / w, a reconstruction is the
  // sum of t_w (P/w), plus q (-P). So q is one more term, after the words. This writes the long factor of a term to
  // basis.limbs + 1 limbs, in two's complement.
  void write_cofactor(mp_limb_t *out, const BasisView &basis, size_t term) const;

  SUNZI_INLINE static size_t bytes(const Grouping &grouping) { return Buffer::bytes(2 * grouping.words + 1); }

private:
  size_t words_;
  Buffer buffer_;
};

} // namespace sunzi

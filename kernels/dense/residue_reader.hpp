// The start of a vector reconstruction: from the caller's residues to one factor t_w for each word w, the sum of its
// members' residues times their weights. Factors are lazy residues.
#pragma once

#include "kernels/dense/power_table.hpp"

namespace sunzi::SUNZI_TIER {

template <class A> class ResidueReader {
public:
  ResidueReader(const Leaf &leaf, const Grouping &grouping)
      : members_(grouping.members), packing_(leaf, grouping),
        weights_(packing_.moduli(), grouping.words, members_, [&](size_t w, size_t member) {
          const size_t i = packing_.first(w) + member;
          return i < packing_.first(w + 1) ? packing_.weight(leaf, w, i) : 0;
        }) {}

  static size_t bytes(const Grouping &grouping) {
    return Packing::bytes(grouping) + PowerTable<A>::bytes(grouping.words, grouping.members * digits_per_word<A>);
  }

  [[nodiscard]] SUNZI_INLINE const Packing &packing() const { return packing_; }
  [[nodiscard]] SUNZI_INLINE const PowerTable<A> &words() const { return weights_; }

  // For n integers in the lanes: calls put(v, factor) for each vector of the factors of word w.
  template <size_t Vectors, class Put>
  SUNZI_INLINE void read_rows(const Word *residues, size_t stride, size_t n, size_t w, Put put) const {
    const size_t first = packing_.first(w), members = packing_.first(w + 1) - first;
    const Word *rows = residues + first * stride;
    SUNZI_UNROLL for (size_t v = 0; v < Vectors; ++v) {
      put(v, factor(weights_.down(w), members, [&](size_t member) {
            return load_upto(rows + member * stride + v * lanes, Vectors == 1 ? n : lanes);
          }));
    }
  }

  [[nodiscard]] SUNZI_INLINE size_t gathered_words() const { return members_ * round_up(packing_.words(), lanes); }

  // For one integer, with the words in the lanes: calls put(t, factors) for each tile. The lanes past the last word
  // get 0. `gathered` is scratch.
  template <class Put> SUNZI_INLINE void read_one(const Word *residues, size_t stride, Word *gathered, Put put) const {
    const size_t words = packing_.words(), row = round_up(words, lanes);
    const Word *rows = stride == 1 && members_ == 1 ? residues : gather(gathered, row, residues, stride);
    for (size_t w = 0; w < words; w += lanes)
      put(w / lanes, factor(weights_.across(w / lanes), members_,
                            [=](size_t member) { return load_upto(rows + member * row + w, words - w); }));
  }

private:
  template <class Column, class GetResidue>
  SUNZI_INLINE static Words factor(Column word, size_t members, GetResidue get_residue) {
    typename A::Sum sum = A::empty();
    if (__builtin_expect(members == 1, 1))
      add_word<A>(sum, get_residue(0), word, 0);
    else
      for (size_t member = 0; member < members; ++member)
        add_short_word<A>(sum, get_residue(member), word, member * digits_per_word<A>);
    return A::partial(sum, word);
  }

  // Lays the residues out with a row for the first members of all words, one for the second, and so on.
  const Word *gather(Word *rows, size_t row, const Word *residues, size_t stride) const {
    for (size_t member = 0, words = packing_.words(); member < members_; ++member)
      for (size_t w = 0; w < words; ++w) {
        const size_t i = packing_.first(w) + member;
        rows[member * row + w] = i < packing_.first(w + 1) ? residues[i * stride] : 0;
      }
    return rows;
  }

  size_t members_;
  Packing packing_;
  PowerTable<A> weights_;
};

} // namespace sunzi::SUNZI_TIER

// The start of a vector reconstruction: from the caller's residues to one factor t_w for each word w, the sum of its
// members' residues times their weights. Factors are lazy residues.
#pragma once

#include "kernels/dense/power_table.hpp"

namespace sunzi::SUNZI_TIER {

template <class A> class ResidueReader {
public:
  ResidueReader(const BasisView &basis, const Grouping &grouping)
      : members_(grouping.members), packing_(basis, grouping),
        weights_(packing_.moduli(), grouping.words, members_, [&](size_t w, size_t member) {
          const size_t i = packing_.first(w) + member;
          return i < packing_.first(w + 1) ? packing_.weight(basis, w, i) : 0;
        }) {}

  static size_t bytes(const Grouping &grouping) {
    return Packing::bytes(grouping) + PowerTable<A>::bytes(grouping.words, grouping.members * digits_per_word<A>);
  }

  [[nodiscard]] SUNZI_INLINE const Packing &packing() const { return packing_; }
  [[nodiscard]] SUNZI_INLINE const PowerTable<A> &words() const { return weights_; }

  // For a panel: calls put(v, factor) for each vector of the factors of word w.
  template <class Panel, class Put> SUNZI_INLINE void read_rows(const Panel &panel, size_t w, Put put) const {
    const size_t first = packing_.first(w);
    weigh<Panel::vectors>(
        weights_.down(w), packing_.first(w + 1) - first,
        [&](auto &r, size_t member) __attribute__((always_inline)) { panel.read(r, first + member); }, put);
  }

  [[nodiscard]] SUNZI_INLINE size_t gathered_words() const { return members_ * round_up(packing_.words(), lanes); }

  // For one integer, with the words in the lanes: calls put(t, factors) for each tile. The lanes past the last word
  // get 0. `gathered` is scratch.
  template <class Put> SUNZI_INLINE void read_one(const Word *residues, size_t stride, Word *gathered, Put put) const {
    const size_t words = packing_.words(), row = round_up(words, lanes);
    const Word *rows = stride == 1 && members_ == 1 ? residues : gather(gathered, row, residues, stride);
    for (size_t w = 0; w < words; w += lanes)
      weigh<1>(
          weights_.across(w / lanes), members_,
          [=](auto &r, size_t member) { r[0] = load_upto(rows + member * row + w, words - w); },
          [&](size_t, Words factor) __attribute__((always_inline)) { put(w / lanes, factor); });
  }

private:
  template <size_t Vectors, class Column, class Read, class Put>
  SUNZI_INLINE static void weigh(Column word, size_t members, Read read, Put put) {
    typename A::Sum sums[1][Vectors];
    empty_sums<A>(sums);
    Words r[Vectors];
    if (__builtin_expect(members == 1, 1)) {
      read(r, 0);
      SUNZI_UNROLL for (size_t v = 0; v < Vectors; ++v) add_word<A>(sums[0][v], r[v], word, 0);
    } else {
      for (size_t member = 0; member < members; ++member) {
        read(r, member);
        add_short_words<A>(sums[0], r, word, member * digits_per_word<A>);
      }
    }
    partials_of<A, Vectors>(r, sums[0], word);
    SUNZI_UNROLL for (size_t v = 0; v < Vectors; ++v) put(v, r[v]);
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

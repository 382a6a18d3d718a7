// The end of a vector reduction: from lazy residues modulo the words to the caller's residues modulo their members.
#pragma once

#include "kernels/dense/power_table.hpp"

namespace sunzi::SUNZI_TIER {

template <class A> class ResidueWriter {
public:
  // The table of each word gets that many powers.
  ResidueWriter(const Leaf &leaf, const Grouping &grouping, size_t powers)
      : count_(leaf.count), packing_(leaf, grouping), words_(packing_.moduli(), grouping.words, powers),
        members_(leaf.moduli, split_members(leaf, grouping), digits_per_word<A>) {}

  static size_t bytes(const Leaf &leaf, const Grouping &grouping, size_t powers) {
    return Packing::bytes(grouping) + PowerTable<A>::bytes(grouping.words, powers) +
           PowerTable<A>::bytes(split_members(leaf, grouping), digits_per_word<A>);
  }

  [[nodiscard]] SUNZI_INLINE const Packing &packing() const { return packing_; }
  [[nodiscard]] SUNZI_INLINE const PowerTable<A> &words() const { return words_; }

  // For n integers in the lanes: the residues of the members of word w. `signs` is null if none is negative.
  template <size_t Vectors>
  SUNZI_INLINE void write_rows(uint64_t *residues, size_t stride, size_t n, size_t w, const uint64_t *partials,
                               const uint64_t *signs) const {
    const Down word = words_.down(w);
    Words r[Vectors];
    SUNZI_UNROLL for (size_t v = 0; v < Vectors; ++v) {
      r[v] = A::canonical(load(partials + v * lanes), word);
      if (signs != nullptr)
        r[v] = negate_mod(r[v], word[modulus_row], load(signs + v * lanes));
    }
    const size_t first = packing_.first(w), end = packing_.first(w + 1);
    for (size_t i = first; i < end; ++i) {
      SUNZI_UNROLL for (size_t v = 0; v < Vectors; ++v) {
        const Words residue = end - first == 1 ? r[v] : word_product<A>(r[v], members_.down(i), 0);
        store_upto(residues + i * stride + v * lanes, residue, Vectors == 1 ? n : lanes);
      }
    }
  }

  // The room that write_one needs, from `partials` on.
  [[nodiscard]] SUNZI_INLINE size_t partial_words() const { return 2 * round_up(count_, lanes); }

  // For one integer, with the words in the lanes: all its residues.
  SUNZI_INLINE void write_one(uint64_t *residues, size_t stride, uint64_t *partials, bool negative) const {
    const size_t tiles = ceil_div(packing_.words(), lanes);
    const bool direct = stride == 1 && !packing_.packed();
    for (size_t t = 0; t < tiles; ++t) {
      const Across tile = words_.across(t);
      Words r = A::canonical(load(partials + t * lanes), tile);
      if (negative)
        r = negate_mod(r, tile[modulus_row], ~zeros());
      direct ? store_upto(residues + t * lanes, r, count_ - t * lanes) : store(partials + t * lanes, r);
    }
    if (direct)
      return;
    const uint64_t *results = packing_.packed() ? split_words(partials + tiles * lanes, partials) : partials;
    for (size_t i = 0; i < count_; ++i)
      residues[i * stride] = results[i];
  }

private:
  static size_t split_members(const Leaf &leaf, const Grouping &grouping) {
    return grouping.members > 1 ? leaf.count : 0;
  }

  const uint64_t *split_words(uint64_t *out, const uint64_t *word_residues) const {
    store(out + (count_ - 1) / lanes * lanes, zeros());
    for (size_t i = 0, w = 0; i < count_; ++i) {
      w += i == packing_.first(w + 1);
      out[i] = word_residues[w];
    }
    for (size_t i = 0; i < count_; i += lanes)
      store(out + i, word_product<A>(load(out + i), members_.across(i / lanes), 0));
    return out;
  }

  size_t count_;
  Packing packing_;
  PowerTable<A> words_, members_;
};

} // namespace sunzi::SUNZI_TIER

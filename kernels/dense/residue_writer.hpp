// The end of a vector reduction: from lazy residues modulo the words to the caller's residues modulo their members.
#pragma once

#include "kernels/dense/power_table.hpp"
#include "kernels/dense/tier_arithmetic.hpp"

namespace sunzi::SUNZI_TIER {

template <class A> class ResidueWriter {
public:
  // The table of each word gets that many powers.
  ResidueWriter(const BasisView &basis, const Grouping &grouping, size_t powers)
      : count_(basis.count), packing_(basis, grouping), words_(packing_.moduli(), grouping.words, powers),
        members_(basis.moduli, split_members(basis, grouping), digits_per_word<A>),
        splits_in_doubles_(!is_narrow && packing_.packed() && has_narrow_splits(basis)) {}

  static size_t bytes(const BasisView &basis, const Grouping &grouping, size_t powers) {
    return Packing::bytes(grouping) + PowerTable<A>::bytes(grouping.words, powers) +
           PowerTable<A>::bytes(split_members(basis, grouping), digits_per_word<A>);
  }

  [[nodiscard]] SUNZI_INLINE const Packing &packing() const { return packing_; }
  [[nodiscard]] SUNZI_INLINE const PowerTable<A> &words() const { return words_; }

  // For a panel: the residues of the members of word w. `signs` is null if no integer is negative.
  template <class Panel, size_t Vectors = Panel::vectors>
  SUNZI_INLINE void write_rows(const Panel &panel, size_t w, const Word *partials, const Word *signs) const {
    const Down word = words_.down(w);
    Words r[Vectors];
    SUNZI_UNROLL for (size_t v = 0; v < Vectors; ++v) {
      r[v] = A::canonical(load(partials + v * lanes), word);
      if (signs != nullptr)
        r[v] = negate_mod(r[v], word[modulus_row], load(signs + v * lanes));
    }
    const size_t first = packing_.first(w), end = packing_.first(w + 1);
    if (end - first == 1)
      return panel.write(first, r);
    with_splitter([&](auto residue_of) __attribute__((always_inline)) {
      for (size_t i = first; i < end; ++i) {
        Words members[Vectors];
        SUNZI_UNROLL for (size_t v = 0; v < Vectors; ++v) members[v] = residue_of(r[v], members_.down(i));
        panel.write(i, members);
      }
    });
  }

  // The room that write_one needs, from `partials` on.
  [[nodiscard]] SUNZI_INLINE size_t partial_words() const { return 2 * round_up(count_, lanes) + lanes; }

  // For one integer, with the words in the lanes: all its residues.
  SUNZI_INLINE void write_one(Word *residues, size_t stride, Word *partials, bool negative) const {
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
    if (packing_.packed())
      partials = split_words(stride == 1 ? residues : partials + tiles * lanes, partials + tiles * lanes, partials);
    for (size_t i = 0; partials != residues && i < count_; ++i)
      residues[i * stride] = partials[i];
  }

private:
  // A narrow word always splits in doubles.
  static constexpr bool is_narrow = std::is_same_v<A, NarrowModular>;

  static size_t split_members(const BasisView &basis, const Grouping &grouping) {
    return grouping.members > 1 ? basis.count : 0;
  }

  // Whether every member, and the product of the others in its word, is narrow.
  [[nodiscard]] bool has_narrow_splits(const BasisView &basis) const {
    bool narrow = true;
    for (size_t w = 0; w < packing_.words(); ++w)
      for (size_t i = packing_.first(w); i < packing_.first(w + 1); ++i)
        narrow &=
            basis.moduli[i] <= largest_narrow_word && packing_.moduli()[w] / largest_narrow_word < basis.moduli[i];
    return narrow;
  }

  // The quotient is then below 2^50, so the two roundings in its estimate leave the remainder within 0.76 m. That, less
  // the low half, is an integer below 2^51, which the FMA gives exactly.
  template <class Column> SUNZI_INLINE static Words split_in_doubles(Words word, Column member) {
    const Reals high = exact_reals(word >> 32) * 0x1p32, low = exact_reals(word & low_mask(32));
    const RealModulus m{exact_reals(member[modulus_row]), as_reals(member[inverse_row])};
    return to_residue(m.reduce(high, low), member[modulus_row]);
  }

  // Hands `use` the way from a word's residue to a member's.
  template <class Use> SUNZI_INLINE void with_splitter(Use use) const {
    if (is_narrow || splits_in_doubles_)
      use([](Words word, auto member) __attribute__((always_inline)) { return split_in_doubles(word, member); });
    else if constexpr (!is_narrow)
      use([](Words word, auto member) { return word_product<A>(word, member, 0); });
  }

  // `copies` is scratch, and may be `out`.
  Word *split_words(Word *out, Word *copies, const Word *word_residues) const {
    // A word's last vector of copies runs on into the next word's.
    for (size_t w = 0, words = packing_.words(); w < words; ++w)
      for (size_t i = packing_.first(w), end = packing_.first(w + 1); i < end; i += lanes)
        store(copies + i, Words(word_residues[w]));
    with_splitter([&](auto residue_of) __attribute__((always_inline)) {
      for (size_t i = 0; i < count_; i += lanes)
        store_upto(out + i, residue_of(load_upto(copies + i, count_ - i), members_.across(i / lanes)), count_ - i);
    });
    return out;
  }

  size_t count_;
  Packing packing_;
  PowerTable<A> words_, members_;
  bool splits_in_doubles_;
};

} // namespace sunzi::SUNZI_TIER

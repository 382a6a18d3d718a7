// The sums in doubles for narrow words on both sides. A whole factor is multiplied at once, which is half the work of
// two digits. The price is that an anchored sum holds only ten such products before it has to be reduced.
#pragma once

#include "kernels/extension/vector_combiner.hpp"

namespace sunzi::SUNZI_TIER {

class WholeSums {
public:
  using Modular = NarrowModular;
  static constexpr size_t vectors = 3, width = tile_width, most_bits = 50;

  WholeSums(const Combination &matrix, const Word *words)
      : terms_(matrix.terms), burst_terms_(ceil_div(terms_, ceil_div(terms_, most_burst_terms))),
        table_(round_up(matrix.grouping.words, width) * (1 + terms_)) {
    for (size_t w = 0; w < matrix.grouping.words; ++w) {
      const Word *entries = matrix.entries + w * terms_;
      Word *column = table_.data() + offset_of(w);
      column[0] = bits_of(balanced_real(offset_share(entries, terms_, offset, words[w]), words[w]));
      for (size_t term = 0; term < terms_; ++term)
        column[(1 + term) * width] = bits_of(balanced_real(entries[term], words[w]));
    }
  }

  [[nodiscard]] size_t group_words() const { return terms_ * row; }

  SUNZI_INLINE void prepare(Word *prepared, const Word *factors) const {
    for (size_t term = 0; term < terms_; ++term, factors += batch_grain, prepared += row)
      SUNZI_UNROLL for (size_t k = 0; k < row; k += lanes) {
        store_bits(prepared + k, as_reals(load(factors + k) | bits_of(0x1p52)) - (0x1p52 + offset));
      }
  }

  template <size_t Width>
  SUNZI_INLINE void sum(Word *partials, size_t word, const Word *factors, const Word *column) const {
    const Word *entries = table_.data() + offset_of(word);
    SUNZI_UNROLL for (size_t w = 0; w < Width; ++w) {
      SUNZI_UNROLL for (size_t k = 0; k < combined_size; k += lanes)
          store(partials + w * combined_size + k, Words(entries[w]));
    }
    // One group's remainders are found while the next one's products begin.
    for (size_t first = 0; first < terms_; first += burst_terms_)
      for (size_t group = 0; group < combined_size / row; ++group)
        add_burst<Width>(partials + group * row, factors + group * group_words() + first * row,
                         entries + (1 + first) * width, lesser(burst_terms_, terms_ - first), column);
    SUNZI_UNROLL for (size_t w = 0; w < Width; ++w) {
      const RealModulus m = Modular::modulus(Down{column + w});
      SUNZI_UNROLL for (size_t k = w * combined_size; k < (w + 1) * combined_size; k += lanes)
          store_bits(partials + k, m.reduce(load_as<Reals>(partials + k)));
    }
  }

private:
  static constexpr size_t row = vectors * lanes, most_burst_terms = 10;
  // A factor less this, and an entry, are at most 2^49 in magnitude.
  static constexpr Word offset = Word{1} << (most_bits - 1);

  // As in FmaModular, with steps of 2^50.
  static constexpr double anchor = 5 * 0x1p100, reach = 3 * 0x1p100, most_low = 0x1p49;
  // `upper` takes the products, each rounded.
  static_assert(most_burst_terms * (0x1p98 + most_low) <= reach);
  // A burst's quotient is at most 2^48 for each term, and 2 for what it started from. Its estimate meets three
  // roundings.
  static constexpr double most_remainder = 0x1p50 * (0.5 + 3.01 * 0x1p-53 * (most_burst_terms * 0x1p48 + 2));
  // `low` starts from a remainder, and takes what the roundings drop. The FMA gives the next remainder less that.
  static_assert(most_remainder + most_burst_terms * most_low + most_remainder <= 0x1p53);

  [[nodiscard]] SUNZI_INLINE size_t offset_of(size_t w) const { return (w - w % width) * (1 + terms_) + w % width; }

  template <size_t Width>
  [[gnu::noinline]] static void add_burst(Word *remainders, const Word *factors, const Word *entries, size_t size,
                                          const Word *column) {
    Modular::Sum sums[Width][vectors];
    const auto place = [remainders](size_t i) {
      return remainders + i / vectors * combined_size + i % vectors * lanes;
    };
    SUNZI_UNROLL for (size_t i = 0; i < Width * vectors; ++i)
        sums[i / vectors][i % vectors] = {{anchor, load_as<Reals>(place(i))}};
    const Word *end = factors + size * row;
    do {
      add_products<Modular>(
          sums, [factors](size_t v) { return load(factors + v * lanes); },
          [entries](size_t w, size_t) { return Words(entries[w]); });
      entries += width;
      factors += row;
    } while (factors != end);
    SUNZI_UNROLL for (size_t i = 0; i < Width * vectors; ++i) {
      const RealModulus m = Modular::modulus(Down{column + i / vectors});
      const Reals high = sums[i / vectors][i % vectors].part[Modular::upper] - anchor,
                  low = sums[i / vectors][i % vectors].part[Modular::low];
      store_bits(place(i), fnma(nearest_integers((high + low) * m.reciprocal), m.m, high) + low);
    }
  }

  size_t terms_, burst_terms_;
  Buffer table_; // by tile: where the sums start, then the entries of each term
};

} // namespace sunzi::SUNZI_TIER

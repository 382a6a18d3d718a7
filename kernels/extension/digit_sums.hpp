// The sums for any sizes: a factor is one digit of a dense arithmetic, or its two halves are, as in a reduction.
#pragma once

#include "kernels/extension/vector_combiner.hpp"

namespace sunzi::SUNZI_TIER {

template <class A> class DigitSums {
public:
  using Modular = A;
  static constexpr size_t vectors = panel_vectors<A>, width = tile_width;

  // Either is then no larger than a signed digit.
  static constexpr size_t digits_per_factor(size_t factor_bits) { return factor_bits < A::digit_bits ? 1 : 2; }
  static_assert(A::digit_bits > 32);

  DigitSums(const Combination &matrix, const Word *words)
      : terms_(matrix.terms), is_halved_(digits_per_factor(matrix.factor_bits) == 2),
        digits_(terms_ * digits_per_factor(matrix.factor_bits)),
        table_(round_up(matrix.grouping.words, lanes) * digits_ * A::pieces) {
    Word *rows = table_.data();
    for (size_t first = 0; first < matrix.grouping.words; first += lanes)
      for (size_t j = 0; j < digits_; ++j, rows += A::pieces * lanes) {
        Word entries[lanes] = {};
        for (size_t i = 0; i < lesser(lanes, matrix.grouping.words - first); ++i) {
          const Word entry = matrix.entries[(first + i) * terms_ + (is_halved_ ? j / 2 : j)];
          entries[i] = is_halved_ && j % 2 == 1 ? low_word((uint128{entry} << 32) % words[first + i]) : entry;
        }
        A::set_entry(rows, load(entries), load_upto(words + first, matrix.grouping.words - first));
      }
  }

  [[nodiscard]] size_t group_words() const { return digits_ * row; }

  SUNZI_INLINE void prepare(Word *digits, const Word *factors) const {
    for (size_t term = 0; term < terms_; ++term, factors += batch_grain, digits += is_halved_ ? 2 * row : row)
      SUNZI_UNROLL for (size_t k = 0; k < row; k += lanes) {
        const Words factor = load(factors + k);
        store(digits + k, A::digit(is_halved_ ? factor & low_mask(32) : factor));
        if (is_halved_)
          store(digits + row + k, A::digit(factor >> 32));
      }
  }

  template <size_t Width>
  SUNZI_INLINE void sum(Word *partials, size_t word, const Word *digits, const Word *column) const {
    for (size_t k = 0; k < combined_size; k += row, digits += group_words())
      sum_group<Width>(partials + k, word, digits, column);
  }

private:
  static constexpr size_t row = vectors * lanes;

  template <size_t Width>
  [[gnu::noinline]] void sum_group(Word *partials, size_t word, const Word *digits, const Word *column) const {
    const Word *entry = table_.data() + (word - word % lanes) * digits_ * A::pieces + word % lanes;
    for (size_t first = 0; first < digits_; first += A::block_digits) {
      typename A::Sum sums[Width][vectors];
      empty_sums<A>(sums);
      const Word *end = digits + lesser(A::block_digits, digits_ - first) * row;
      do {
        add_products<A>(
            sums, [digits](size_t v) { return load(digits + v * lanes); },
            [entry](size_t w, size_t k) { return Down{entry + w}[k]; });
        entry += A::pieces * lanes;
        digits += row;
      } while (digits != end);
      SUNZI_UNROLL for (size_t w = 0; w < Width; ++w) {
        Word *place = partials + w * combined_size;
        SUNZI_UNROLL for (size_t v = 0; v < vectors; ++v) if (first != 0)
            A::absorb(sums[w][v], load(place + v * lanes), Down{column + w}, 0);
        Words r[vectors];
        partials_of<A, vectors>(r, sums[w], Down{column + w});
        SUNZI_UNROLL for (size_t v = 0; v < vectors; ++v) store(place + v * lanes, r[v]);
      }
    }
  }

  size_t terms_;
  bool is_halved_;
  size_t digits_;
  Buffer table_; // by tile of `lanes` words, then digit, then piece
};

} // namespace sunzi::SUNZI_TIER

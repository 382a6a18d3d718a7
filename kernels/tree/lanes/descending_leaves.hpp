// Dense leaves going down: from a fraction y = x/P mod 1 to the residues of x, with no product by P.
//
// x is yP rounded, modulo P. Let y have the digits d_j, and let digit j's weight times P be W_j + f_j, with an integer
// W_j and f_j in [0, 1). Then x is the sum of d_j W_j, plus the sum of d_j f_j rounded. The second sum is one word for
// the whole leaf, and the first is a dense product with a table of W_j mod m.
#pragma once

#include "kernels/dense/digits.hpp"
#include "kernels/dense/residue_writer.hpp"
#include "kernels/tree/lanes/blocks.hpp"
#include "kernels/tree/lanes/leaves.hpp"

namespace sunzi::SUNZI_TIER {

template <class A, size_t Width> class DenseDescent final : public DescendingLeaves {
public:
  DenseDescent(const BasisView &all, const LaneLeafPlan &plan, const Limbs *products)
      : plan_(plan), digits_(digits_of(plan)), writer_(all, plan.words, powers), table_(table_words(plan)) {
    assert(digits_ <= A::block_digits);
    Buffer wholes((plan.most_tiles() + 2) * (1 + A::pieces) * lanes);
    for (size_t leaf = 0; leaf < plan.leaves; ++leaf)
      set_leaf(leaf, products + leaf * Width, wholes.data());
  }

  static size_t bytes(const BasisView &all, const LaneLeafPlan &plan) {
    return sizeof(DenseDescent) + ResidueWriter<A>::bytes(all, plan.words, powers) + Buffer::bytes(table_words(plan));
  }

  [[nodiscard]] size_t scratch_words(size_t /*n*/) const override {
    return digit_words() * (Width == 1 ? lane_panel / lanes : 1) + (Width == 1 ? 0 : writer_.partial_words());
  }

  void descend(Word *residues, size_t stride, size_t n, const Word *signs, const Word *values, size_t step,
               Word *scratch) const override {
    const size_t vectors = ceil_div(n, lanes);
    Word *partials = scratch + digit_words();
    values += plan_.values.lead_limbs * lanes;
    for (size_t leaf = 0, end = 0; leaf < plan_.leaves; ++leaf, values += plan_.values.vectors() * lanes) {
      const size_t start = end;
      end = plan_.first_tile(leaf + 1);
      const Word *fractions = table_.data() + offset(leaf, start);
      for (size_t v = 0; v < vectors; ++v)
        cut(scratch + v * digit_words(), values + v * step, fractions);
      Blocks<A>(end - start).for_each([&](size_t first, size_t size) {
        const Word *table = fractions + (A::fraction_rows + first * A::pieces) * digits_ * Width;
        if constexpr (Width == 1)
          prefetch_rows(WordPanel<lane_panel / lanes, Word>{residues, stride, n}, writer_.packing(), start + first,
                        start + first + size);
        with_constant<1, Blocks<A>::most>(size, [&]<size_t Size>() {
          if constexpr (Width == 1)
            for (size_t k = 0; k < n; k += lanes)
              write_block<Size>(residues + k, stride, n - k, signs != nullptr ? signs + k : nullptr, start + first,
                                scratch + k / lanes * digit_words(), table);
          else
            keep_block<Size>(partials, start + first, scratch, table);
        });
      });
    }
    if constexpr (Width != 1)
      writer_.write_one(residues, stride, partials, signs != nullptr);
  }

private:
  using Sum = typename A::Sum;
  // 1, B and B^2 modulo each word, to build the table with.
  static constexpr size_t powers = 1 + digits_per_word<A>;

  static size_t digits_of(const LaneLeafPlan &plan) { return ceil_div(plan.values.point_bits, A::digit_bits); }
  static size_t table_words(const LaneLeafPlan &plan) {
    return (plan.leaves * A::fraction_rows + plan.tiles() * A::pieces) * digits_of(plan) * Width;
  }
  // A leaf's table has its fractions, then its blocks, each by digit, then tile, then piece.
  [[nodiscard]] SUNZI_INLINE size_t offset(size_t leaf, size_t first_tile) const {
    return (leaf * A::fraction_rows + first_tile * A::pieces) * digits_ * Width;
  }
  [[nodiscard]] SUNZI_INLINE size_t digit_words() const { return (digits_ + 1) * lanes; }

  // The digits, and after them the rounded sum of d_j f_j.
  void cut(Word *digits, const Word *limbs, const Word *fractions) const {
    cut_digits<A>(digits, lanes, limbs, digits_);
    store(digits + digits_ * lanes, A::fraction_sum(digits, digits_, Entries<Width>{fractions}));
  }

  template <size_t Size>
  SUNZI_INLINE void sum_block(Sum (&sums)[Size][1], const Word *digits, const Word *table) const {
    empty_sums<A>(sums);
    const Word *end = digits + digits_ * lanes;
    do {
      add_products<A>(
          sums, [digits](size_t) { return load(digits); },
          [table](size_t i, size_t k) { return Entries<Width>{table}[i * A::pieces + k]; });
      table += Size * A::pieces * Width;
      digits += lanes;
    } while (digits != end);
    SUNZI_UNROLL for (size_t i = 0; i < Size; ++i) A::add_fraction_sum(sums[i][0], load(end));
  }

  template <size_t Size>
  [[gnu::noinline]] void write_block(Word *residues, size_t stride, size_t n, const Word *signs, size_t word,
                                     const Word *digits, const Word *table) const {
    Sum sums[Size][1];
    sum_block(sums, digits, table);
    Word partials[Size * lanes];
    SUNZI_UNROLL for (size_t i = 0; i < Size; ++i) {
      store(partials + i * lanes, A::partial(sums[i][0], writer_.words().down(word + i)));
    }
    for (size_t i = 0; i < Size; ++i)
      writer_.write_rows(WordPanel<1, Word>{residues, stride, n}, word + i, partials + i * lanes, signs);
  }

  template <size_t Size>
  [[gnu::noinline]] void keep_block(Word *partials, size_t tile, const Word *digits, const Word *table) const {
    Sum sums[Size][1];
    sum_block(sums, digits, table);
    SUNZI_UNROLL for (size_t i = 0; i < Size; ++i) {
      store(partials + (tile + i) * lanes, A::partial(sums[i][0], writer_.words().across(tile + i)));
    }
  }

  // W_0 is 0, and W_(j+1) is W_j B plus the top digit of f_j. The words go through that a vector at a time.
  void set_leaf(size_t leaf, const Limbs *products, Word *wholes) {
    const size_t start = plan_.first_tile(leaf), tiles = plan_.first_tile(leaf + 1) - start;
    const size_t first_vector = start * Width / lanes,
                 vectors = ceil_div((start + tiles) * Width, lanes) - first_vector;
    Word *fractions = table_.data() + offset(leaf, start), *pieces = wholes + vectors * lanes;
    for (size_t v = 0; v < vectors; ++v)
      store(wholes + v * lanes, zeros());
    for (size_t j = 0; j < digits_; ++j) {
      Word tops[Width];
      for (size_t lane = 0; lane < Width; ++lane) {
        const uint128 fraction = bits_below(products[lane], plan_.values.point_bits - j * A::digit_bits);
        A::set_fraction(fractions + j * A::fraction_rows * Width + lane, Width, fraction);
        tops[lane] = high_word(fraction) >> (64 - A::digit_bits);
      }
      const Words top = A::digit(Entries<Width>{tops}[0]);
      for (size_t v = 0; v < vectors; ++v) {
        const Across tile = writer_.words().across(first_vector + v);
        const Words whole = load(wholes + v * lanes);
        A::set_entry(pieces + v * A::pieces * lanes, whole, tile[modulus_row]);
        Sum sum = A::empty();
        add_word<A>(sum, whole, tile, 1);
        SUNZI_UNROLL for (size_t k = 0; k < A::pieces; ++k) A::add(sum, top, tile[entry_row<A>(0, k)], k);
        store(wholes + v * lanes, A::canonical(A::partial(sum, tile), tile));
      }
      Blocks<A>(tiles).for_each([&](size_t first, size_t size) {
        Word *entry = fractions + ((A::fraction_rows + first * A::pieces) * digits_ + j * size * A::pieces) * Width;
        for (size_t i = 0, word = (start + first) * Width - first_vector * lanes; i < size; ++i, word += Width)
          for (size_t k = 0; k < A::pieces; ++k, entry += Width)
            put_entry<Width>(entry, pieces + (word / lanes * A::pieces + k) * lanes, word % lanes);
      });
    }
  }

  LaneLeafPlan plan_;
  size_t digits_;
  ResidueWriter<A> writer_;
  Buffer table_;
};

} // namespace sunzi::SUNZI_TIER

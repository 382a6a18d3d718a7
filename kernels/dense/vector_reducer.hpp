// Vector reduction: digits times a table of B^j mod m, by Horner's rule over blocks of digits. So the table is linear
// in the number of moduli, one tile of it stays in the first-level cache, and integers of any length take one path.
// A batch has its integers in the lanes; one integer has the moduli there.
#pragma once

#include "costs/crossovers.hpp"
#include "kernels/dense/digits.hpp"
#include "kernels/dense/residue_writer.hpp"

namespace sunzi::SUNZI_TIER {

template <class A> class VectorReducer final : public Reducer {
public:
  VectorReducer(const BasisView &basis, const Grouping &grouping)
      : block_digits_(block_digits(basis)),
        segment_digits_(round_up(greater(digits_of(basis), 2 * A::block_digits), block_digits_)),
        writer_(basis, grouping, word_entries(basis)) {}

  static size_t bytes(const BasisView &basis, const Grouping &grouping) {
    return sizeof(VectorReducer) + ResidueWriter<A>::bytes(basis, grouping, word_entries(basis));
  }

  [[nodiscard]] size_t scratch_words(size_t n) const override {
    const size_t for_one = segment_digits_ + writer_.partial_words();
    const size_t for_panel = (A::block_digits + writer_.packing().words()) * panel_size + transposed_limbs * lanes;
    return n == 1 ? for_one : greater(for_one, for_panel);
  }

  void reduce(Word *residues, size_t stride, const IntegerView *xs, size_t n, Word *scratch) const override {
    if (n == 1)
      return reduce_one(residues, stride, *xs, scratch);
    const auto reduce_some = [&]<size_t Vectors>(size_t k, size_t size) __attribute__((always_inline)) {
      if (!reduce_panel(WordPanel<Vectors, Word>{residues + k, stride, size}, xs + k, size, scratch))
        for (size_t i = k; i < k + size; ++i)
          reduce_one(residues + i, stride, xs[i], scratch);
    };
    const size_t whole = n - n % panel_size;
    for (size_t k = 0; k < whole; k += panel_size)
      reduce_some.template operator()<panel_vectors<A>>(k, panel_size);
    for (size_t k = whole; k < n; k += lanes)
      reduce_some.template operator()<1>(k, lesser(lanes, n - k));
  }

  void reduce_to(const Residues &residues, const IntegerView *xs, size_t n, Word *scratch) const override {
    const size_t whole = n - n % panel_size;
    write_panels<panel_vectors<A>>(residues, whole, n, [&](const auto &panel, size_t k) __attribute__((always_inline)) {
      if (!reduce_panel(panel, xs + k, panel_size, scratch))
        Reducer::reduce_to(residues.from(k), xs + k, panel_size, scratch);
    });
    if (whole < n)
      Reducer::reduce_to(residues.from(whole), xs + whole, n - whole, scratch);
  }

private:
  using Sum = typename A::Sum;
  static constexpr size_t panel_size = panel_vectors<A> * lanes;
  static_assert(batch_grain % panel_size == 0);
  static constexpr size_t transposed_limbs = round_up(A::block_digits * A::digit_bits / 64, lanes);
  static_assert(A::block_digits % group_digits<A> == 0 && group_digits<A> % lanes == 0);

  static size_t digits_of(const BasisView &basis) { return 64 * basis.limbs / A::digit_bits + 1; }
  // Small bases get short blocks, which are quicker to set up.
  static size_t block_digits(const BasisView &basis) {
    return lesser(A::block_digits, round_up(greater(digits_of(basis), 16), group_digits<A>));
  }
  static size_t word_entries(const BasisView &basis) { return block_digits(basis) + digits_per_word<A>; }

  // A batch

  // A panel's n integers, a block of their digits at a time. Returns false if they had better go one by one.
  template <class Panel, size_t Vectors = Panel::vectors>
  SUNZI_INLINE bool reduce_panel(const Panel &panel, const IntegerView *xs, size_t n, Word *scratch) const {
    size_t longest = 0, total = 0;
    bool any_negative = false;
    for (size_t k = 0; k < n; ++k) {
      longest = greater(longest, xs[k].size);
      total += xs[k].size;
      any_negative |= xs[k].negative;
    }
    if (!panel_pays(Vectors * lanes, longest, total, n))
      return false;
    Word top_limbs = 1, signs[Vectors * lanes] = {};
    for (size_t k = 0; longest != 0 && k < n; ++k)
      top_limbs |= xs[k].size == longest ? xs[k].limbs[longest - 1] : 0;
    for (size_t k = 0; any_negative && k < n; ++k)
      signs[k] = -static_cast<Word>(xs[k].negative);

    Word *digits = scratch, *limbs = digits + A::block_digits * Vectors * lanes;
    Word *partials = limbs + transposed_limbs * lanes;
    const size_t all_digits = ceil_div(64 * (greater(longest, 1) - 1) + bit_length(top_limbs), A::digit_bits);
    const size_t words = writer_.packing().words();
    for (size_t end = all_digits, start = top_block(all_digits); end != 0; end = start, start -= block_digits_) {
      const size_t count = end - start, first_limb = start * A::digit_bits / 64;
      for (size_t v = 0; v < Vectors; ++v) {
        transpose_limbs(limbs, xs + v * lanes, n - v * lanes, first_limb, ceil_div(count * A::digit_bits, 64));
        cut_digits<A>(digits + v * lanes, Vectors * lanes, limbs, count);
      }
      for (size_t w = 0, width = 0; w < words; w += width) {
        Word *partial = partials + w * Vectors * lanes;
        width = w + tile_width <= words ? tile_width : 1;
        if (width == tile_width)
          sum_block<Vectors, tile_width>(partial, w, digits, count, end != all_digits);
        else
          sum_block<Vectors, 1>(partial, w, digits, count, end != all_digits);
        if (start == 0)
          prefetch_rows(panel, writer_.packing(), w, w + width);
        for (size_t i = 0; start == 0 && i < width; ++i)
          writer_.write_rows(panel, w + i, partial + i * Vectors * lanes, any_negative ? signs : nullptr);
      }
    }
    return true;
  }

  // A panel costs its longest integer in every lane. One by one, each costs its own length, on whole vectors of words.
  [[nodiscard]] bool panel_pays(size_t size, size_t longest, size_t total, size_t n) const {
    const size_t words = writer_.packing().words();
    return uint128{size * (longest + costs::integer_overhead_limbs)} * words <
           uint128{costs::lone_limb_ratio * (total + n * costs::integer_overhead_limbs)} * round_up(words, lanes);
  }

  // Where the last block of that many digits starts.
  [[nodiscard]] SUNZI_INLINE size_t top_block(size_t digits) const {
    size_t start = 0;
    while (digits - start > block_digits_)
      start += block_digits_;
    return start;
  }

  // One step of Horner's rule for Width words, which lie in one tile.
  template <size_t Vectors, size_t Width>
  [[gnu::noinline]] void sum_block(Word *partials, size_t word, const Word *digits, size_t count, bool resume) const {
    const Word *column = writer_.words().down(word).first, *entry = column + entry_row<A>(0, 0) * lanes;
    Sum sums[Width][Vectors];
    empty_sums<A>(sums);
    const Word *end = digits + count * Vectors * lanes;
    do {
      add_products<A>(
          sums, [digits](size_t v) { return load(digits + v * lanes); },
          [entry](size_t w, size_t k) { return Down{entry + w}[k]; });
      entry += A::pieces * lanes;
      digits += Vectors * lanes;
    } while (digits != end);
    SUNZI_UNROLL for (size_t w = 0; w < Width; ++w) {
      SUNZI_UNROLL for (size_t v = 0; v < Vectors; ++v, partials += lanes) {
        if (resume)
          A::absorb(sums[w][v], load(partials), Down{column + w}, block_digits_);
        store(partials, A::partial(sums[w][v], Down{column + w}));
      }
    }
  }

  // One integer

  void reduce_one(Word *residues, size_t stride, const IntegerView &x, Word *scratch) const {
    const size_t tiles = ceil_div(writer_.packing().words(), lanes),
                 all_digits = bit_length(x.limbs, x.size) / A::digit_bits + 1;
    Word *digits = scratch, *partials = digits + segment_digits_;
    size_t start = 0;
    while (all_digits - start > segment_digits_)
      start += segment_digits_;
    for (size_t end = all_digits; end != 0; end = start, start -= segment_digits_) {
      DigitStream<A> stream(x.limbs, x.size, start);
      for (size_t j = 0; j < end - start; j += lanes)
        store(digits + j, stream.next());
      size_t t = 0;
      const auto sum_strips = [&]<size_t Tiles, size_t Ways>() __attribute__((always_inline)) {
        for (; t + Tiles <= tiles; t += Tiles)
          sum_segment<Tiles, Ways>(partials + t * lanes, t, digits, end - start, end != all_digits);
      };
      // Tiles share each digit. Ways are interleaved sums, which hide the latency where the tiles are too few.
      sum_strips.template operator()<4, 1>();
      sum_strips.template operator()<2, 2>();
      sum_strips.template operator()<1, 4>();
    }
    writer_.write_one(residues, stride, partials, x.negative);
  }

  // Horner's rule over the blocks of one segment, whose digits are padded with zeros to a whole vector.
  template <size_t Tiles, size_t Ways>
  [[gnu::noinline]] void sum_segment(Word *partials, size_t first_tile, const Word *digits, size_t count,
                                     bool resume) const {
    static_assert(Ways <= 1 + most_merges);
    Across tiles[Tiles];
    SUNZI_UNROLL for (size_t t = 0; t < Tiles; ++t) tiles[t] = writer_.words().across(first_tile + t);
    for (size_t end = count, start = top_block(count); end != 0; end = start, start -= block_digits_, resume = true) {
      Sum sums[Ways][Tiles][1];
      SUNZI_UNROLL for (size_t way = 0; way < Ways; ++way) empty_sums<A>(sums[way]);
      for (size_t j = 0; j < end - start; j += Ways) {
        SUNZI_UNROLL for (size_t way = 0; way < Ways; ++way) {
          add_products<A>(
              sums[way], [&](size_t) { return Words(digits[start + j + way]); },
              [&](size_t t, size_t k) { return tiles[t][entry_row<A>(j + way, k)]; });
        }
      }
      SUNZI_UNROLL for (size_t t = 0; t < Tiles; ++t) {
        Sum &sum = sums[0][t][0];
        SUNZI_UNROLL for (size_t way = 1; way < Ways; ++way) A::merge(sum, sums[way][t][0]);
        if (resume)
          A::absorb(sum, load(partials + t * lanes), tiles[t], block_digits_);
        store(partials + t * lanes, A::partial(sum, tiles[t]));
      }
    }
  }

  size_t block_digits_;
  size_t segment_digits_; // of one integer are cut at a time, which bounds the scratch
  ResidueWriter<A> writer_;
};

} // namespace sunzi::SUNZI_TIER

// Dense leaves going up: each word's factor t_w times the digits of P/w, summed and carried. No multiple of P is taken
// off, since the root does that once for all.
#pragma once

#include "kernels/dense/digits.hpp"
#include "kernels/dense/residue_reader.hpp"
#include "kernels/tree/lanes/blocks.hpp"
#include "kernels/tree/lanes/leaves.hpp"
#include "simd/lane_limbs.hpp"

namespace sunzi::SUNZI_TIER {

// A term adds less than 2^54 to a column in any arithmetic, and join_fields takes columns below 2^62.
constexpr size_t most_ascending_words = 256;

template <class A, size_t Width> class DenseAscent final : public AscendingLeaves {
public:
  DenseAscent(const BasisView &all, const LaneLeafPlan &plan, const Limbs *products)
      : plan_(plan), digits_(digits_of(plan)), reader_(all, plan.words), table_(table_words(plan)) {
    assert(plan.most_tiles() <= most_ascending_words && (digits_ + A::parts) * A::digit_bits <= 64 * plan.values.limbs);
    Buffer cofactor(limbs_for(plan.product_bits) + round_up(digits_, lanes));
    for (size_t leaf = 0; leaf < plan.leaves; ++leaf)
      set_leaf(leaf, products + leaf * Width, cofactor.data());
  }

  static size_t bytes(const BasisView & /*all*/, const LaneLeafPlan &plan) {
    return sizeof(DenseAscent) + Reader::bytes(plan.words) + Buffer::bytes(table_words(plan));
  }

  [[nodiscard]] size_t scratch_words(size_t /*n*/) const override {
    return column_words() + (Width == 1 ? factor_words(plan_.most_tiles()) * lane_panel / lanes
                                        : factor_words(plan_.tiles()) + reader_.gathered_words());
  }

  void ascend(Word *values, size_t step, const Word *residues, size_t stride, size_t n, Word *scratch) const override {
    Word *columns = scratch, *factors = columns + column_words();
    const auto put_factor = [factors](size_t place, Words factor) __attribute__((always_inline)) {
      SUNZI_UNROLL for (size_t k = 0; k < A::pieces; ++k) {
        store(factors + factor_words(place) + k * lanes, A::piece(factor, k));
      }
    };
    if constexpr (Width != 1)
      reader_.read_one(residues, stride, factors + factor_words(plan_.tiles()), put_factor);
    values += plan_.values.lead_limbs * lanes;
    for (size_t leaf = 0, end = 0; leaf < plan_.leaves; ++leaf, values += plan_.values.vectors() * lanes) {
      const size_t start = end;
      end = plan_.first_tile(leaf + 1);
      const size_t terms = end - start;
      if constexpr (Width == 1)
        for (size_t w = 0; w < terms; ++w)
          for (size_t k = 0; k < n; k += lanes)
            reader_.read_rows(WordPanel<1, const Word>{residues + k, stride, n - k}, start + w,
                              [&](size_t, Words factor) { put_factor(k / lanes * terms + w, factor); });
      for (size_t v = 0; v * lanes < n; ++v) {
        if constexpr (Width == 1)
          prefetch_rows(WordPanel<lane_panel / lanes, const Word>{residues, stride, n}, reader_.packing(),
                        start + v * terms * lanes / lane_panel, start + (v + 1) * terms * lanes / lane_panel);
        sum_leaf(columns, factors + factor_words(Width == 1 ? v * terms : start), terms,
                 table_.data() + start * digits_ * Width);
        store(values + v * step - lanes, zeros());
        join_fields(values + v * step, plan_.values.limbs, digits_ + A::parts, A::digit_bits,
                    [columns](size_t j) { return load(columns + j * lanes); });
      }
    }
  }

private:
  using Reader = ResidueReader<typename A::Modular>;

  static size_t digits_of(const LaneLeafPlan &plan) { return plan.cofactor_bits / A::digit_bits + 1; }
  // By leaf, then block of digits, then term, then digit.
  static size_t table_words(const LaneLeafPlan &plan) { return plan.tiles() * digits_of(plan) * Width; }
  SUNZI_INLINE static size_t factor_words(size_t factors) { return factors * A::pieces * lanes; }
  // The top one stays empty, so that the sum fits them all.
  [[nodiscard]] SUNZI_INLINE size_t column_words() const { return (digits_ + A::parts) * lanes; }

  void sum_leaf(Word *columns, const Word *factors, size_t terms, const Word *table) const {
    for (size_t j = 0; j < digits_ + A::parts; ++j)
      store(columns + j * lanes, zeros());
    Blocks<A>(digits_).for_each([&](size_t first, size_t size) {
      with_constant<1, Blocks<A>::most>(size, [&]<size_t Size>() {
        add_block<Size>(columns + first * lanes, factors, terms, table + first * terms * Width);
      });
    });
  }

  template <size_t Size>
  [[gnu::noinline]] static void add_block(Word *columns, const Word *factors, size_t terms, const Word *table) {
    for (const Word *end = factors + factor_words(terms); factors != end;) {
      typename A::Sum sums[1][Size], empties[1][Size];
      empty_sums<A>(sums);
      empty_sums<A>(empties);
      const Word *burst_end = factors + lesser(factor_words(A::burst_terms), static_cast<size_t>(end - factors));
      do {
        add_products<A>(
            sums, [table](size_t j) { return Entries<Width>{table}[j]; },
            [factors](size_t, size_t k) { return load(factors + k * lanes); });
        table += Size * Width;
        factors += factor_words(1);
      } while (factors != burst_end);
      SUNZI_UNROLL for (size_t j = 0; j < Size + A::parts - 1; ++j) {
        store(columns + j * lanes, load(columns + j * lanes) + column_of<A>(sums[0], j) - column_of<A>(empties[0], j));
      }
    }
  }

  void set_leaf(size_t leaf, const Limbs *products, Word *cofactor) {
    const size_t start = plan_.first_tile(leaf), terms = plan_.first_tile(leaf + 1) - start;
    Word *table = table_.data() + start * digits_ * Width, *digits = cofactor + limbs_for(plan_.product_bits);
    for (size_t i = 0; i < terms * Width; ++i) {
      const size_t word = start * Width + i, size = word < plan_.units ? products[i % Width].size : 0;
      if (size != 0)
        mpn_divexact_1(cofactor, products[i % Width].data, mp_size(size), reader_.packing().moduli()[word]);
      DigitStream<A> stream(cofactor, size, 0);
      for (size_t j = 0; j < digits_; j += lanes)
        store(digits + j, stream.next());
      Blocks<A>(digits_).for_each([&](size_t first, size_t count) {
        for (size_t j = 0; j < count; ++j)
          table[(first * terms + i / Width * count + j) * Width + i % Width] = digits[first + j];
      });
    }
  }

  LaneLeafPlan plan_;
  size_t digits_;
  Reader reader_;
  Buffer table_;
};

} // namespace sunzi::SUNZI_TIER

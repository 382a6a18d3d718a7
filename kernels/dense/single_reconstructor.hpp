// Vector reconstruction of one integer, with the digits of the cofactors in the lanes. Each entry of the table is used
// once, so its size sets the speed. The sum is taken modulo 2^(bits + 1), where P has `bits` bits, so that the top bit
// is the sign.
#pragma once

#include "kernels/dense/digits.hpp"
#include "kernels/dense/quotient.hpp"
#include "kernels/dense/residue_reader.hpp"

namespace sunzi::SUNZI_TIER {

template <class A> class SingleReconstructor final : public Reconstructor {
public:
  SingleReconstructor(const BasisView &basis, const Grouping &grouping)
      : product_(basis.product), limbs_(basis.limbs), bits_(bit_length(product_, limbs_)), columns_(columns_of(basis)),
        reader_(basis, grouping), table_(table_words(basis, grouping)) {
    assert(basis.count <= most_reconstructed_moduli);
    Buffer cofactor(limbs_ + 1);
    for (size_t term = 0; term < terms(); ++term) {
      reader_.packing().write_cofactor(cofactor.data(), basis, term);
      DigitStream<A> stream(cofactor.data(), limbs_ + 1, 0);
      for (size_t column = 0; column < columns_; column += lanes)
        store(table_.data() + column * terms() + term * lanes, stream.next());
    }
  }

  static size_t bytes(const BasisView &basis, const Grouping &grouping) {
    return sizeof(SingleReconstructor) + Reader::bytes(grouping) + Buffer::bytes(table_words(basis, grouping));
  }

  [[nodiscard]] size_t scratch_words(size_t /*n*/) const override {
    return A::pieces * padded_terms() + reader_.gathered_words() + round_up(columns_, lanes);
  }

  void reconstruct(IntegerSlot *xs, const Word *residues, size_t stride, size_t n, sunzi_range range,
                   Word *scratch) const override {
    Word *factors = scratch, *gathered = factors + A::pieces * padded_terms();
    Word *columns = gathered + reader_.gathered_words();
    for (size_t k = 0; k < n; ++k) {
      write_factors(factors, residues + k, stride, gathered);
      sum_terms(columns, factors);
      write_integer(xs[k], columns, range);
    }
  }

private:
  using Reader = ResidueReader<typename A::Modular>;
  static constexpr size_t strip_vectors = registers == 32 || A::parts == 2 ? 4 : 3;

  static size_t columns_of(const BasisView &basis) {
    return bit_length(basis.product, basis.limbs) / A::digit_bits + 1;
  }
  static size_t table_words(const BasisView &basis, const Grouping &grouping) {
    return (grouping.words + 1) * round_up(columns_of(basis), lanes);
  }
  // The words, and the quotient.
  [[nodiscard]] SUNZI_INLINE size_t terms() const { return reader_.packing().words() + 1; }
  [[nodiscard]] SUNZI_INLINE size_t padded_terms() const { return round_up(terms(), lanes); }

  // One row for each piece.
  void write_factors(Word *factors, const Word *residues, size_t stride, Word *gathered) const {
    const size_t words = reader_.packing().words(), row = padded_terms();
    Reals estimate = 0.0;
    reader_.read_one(residues, stride, gathered, [&](size_t tile, Words factor) {
      add_share(estimate, A::value(factor), reader_.words().across(tile));
      SUNZI_UNROLL for (size_t k = 0; k < A::pieces; ++k) store(factors + k * row + tile * lanes, A::piece(factor, k));
    });
    const Words q = A::quotient(quotient_down(sum_of_lanes(estimate)));
    SUNZI_UNROLL for (size_t k = 0; k < A::pieces; ++k) factors[k * row + words] = first_lane(A::piece(q, k));
  }

  void sum_terms(Word *columns, const Word *factors) const {
    Words spill[A::parts - 1] = {};
    const size_t vectors = ceil_div(columns_, lanes);
    size_t v = 0;
    const auto sum_strips = [&]<size_t Vectors>() __attribute__((always_inline)) {
      for (; v + Vectors <= vectors; v += Vectors)
        sum_strip<Vectors>(columns, v, factors, spill);
    };
    if constexpr (A::parts == 2)
      sum_strips.template operator()<6>();
    sum_strips.template operator()<strip_vectors>();
    sum_strips.template operator()<2>();
    sum_strips.template operator()<1>();
  }

  // Writes Vectors vectors of columns. `spill` carries the upper parts from one vector of columns to the next.
  template <size_t Vectors>
  SUNZI_INLINE void sum_strip(Word *columns, size_t first_vector, const Word *factors,
                              Words (&spill)[A::parts - 1]) const {
    const size_t count = terms(), row = padded_terms(), step = count * lanes;
    const Word *table = table_.data() + first_vector * step;
    Words totals[Vectors][A::parts] = {};
    for (size_t term = 0; term < count;) {
      typename A::Sum sums[1][Vectors];
      empty_sums<A>(sums);
      const size_t end = lesser(term + A::burst_terms, count);
      do {
        add_products<A>(
            sums, [=](size_t v) { return load(table + v * step); },
            [=](size_t, size_t k) { return Words(factors[k * row + term]); });
        table += lanes;
      } while (++term != end);
      SUNZI_UNROLL for (size_t v = 0; v < Vectors; ++v) {
        SUNZI_UNROLL for (size_t k = 0; k < A::parts; ++k) {
          totals[v][k] += A::part(sums[0][v], k) - A::part(A::empty(), k);
        }
      }
    }
    SUNZI_UNROLL for (size_t v = 0; v < Vectors; ++v) {
      Words upper = totals[v][A::parts - 1];
      SUNZI_UNROLL for (size_t k = A::parts - 1; k != 0; --k) {
        const Words moved = slide(spill[k - 1], upper);
        spill[k - 1] = upper;
        upper = totals[v][k - 1] + moved;
      }
      store(columns + (first_vector + v) * lanes, upper + column_start<A>);
    }
  }

  void write_integer(IntegerSlot &x, const Word *columns, sunzi_range range) const {
    const size_t size = limbs_;
    mp_limb_t *limbs = x.limbs;
    const auto top_digit = join_digits<A, Word>(
        columns_, [=](size_t j) { return columns[j]; },
        [=](size_t j, Word limb) {
          if (j < size)
            limbs[j] = limb;
        });
    if (top_digit >> (bits_ % A::digit_bits) & 1)
      mpn_add_n(limbs, limbs, product_, static_cast<mp_size_t>(size));
    limbs[size - 1] &= ~Word{0} >> (-bits_ % 64);
    x.negative = false;
    if (range != SUNZI_UNSIGNED)
      move_into_range(x, range, product_, size);
  }

  const mp_limb_t *product_;
  size_t limbs_, bits_, columns_;
  Reader reader_;
  Buffer table_; // by vector of columns, then term
};

} // namespace sunzi::SUNZI_TIER

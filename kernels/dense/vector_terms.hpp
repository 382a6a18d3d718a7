// What the two vector reconstructors share: the factors, their quotient, and the shape of the sum.
// The sum is taken modulo 2^(bits + 1), where P has `bits` bits, so that the top bit is the sign.
#pragma once

#include "kernels/dense/cofactors.hpp"
#include "kernels/dense/digits.hpp"
#include "kernels/dense/quotient.hpp"
#include "kernels/dense/residue_reader.hpp"

namespace sunzi::SUNZI_TIER {

template <class A> struct VectorTerms {
  using Modular = typename A::Modular;

  VectorTerms(const Leaf &leaf, const Grouping &grouping)
      : product(leaf.product), limbs(leaf.limbs), bits(bit_length(product, limbs)), columns(columns_of(leaf)),
        reader(leaf, grouping) {
    assert(leaf.count <= most_reconstructed_moduli);
  }

  static size_t columns_of(const Leaf &leaf) { return bit_length(leaf.product, leaf.limbs) / A::digit_bits + 1; }
  static size_t padded_digits(const Leaf &leaf, const Grouping &grouping) {
    return (grouping.words + 1) * round_up(columns_of(leaf), lanes);
  }
  static size_t bytes(const Grouping &grouping) { return ResidueReader<Modular>::bytes(grouping); }

  // Calls put(term, column, digits) for each vector of digits of each cofactor.
  template <class Put> void for_each_cofactor_vector(const Leaf &leaf, Put put) const {
    Buffer cofactor(limbs + 1);
    for (size_t term = 0; term < count(); ++term) {
      write_cofactor(cofactor.data(), leaf, reader.packing(), term);
      DigitStream<A> stream(cofactor.data(), limbs + 1, 0);
      for (size_t column = 0; column < columns; column += lanes)
        put(term, column, stream.next());
    }
  }

  // The words, and the quotient.
  [[nodiscard]] SUNZI_INLINE size_t count() const { return reader.packing().words() + 1; }

  // Adds t_w / w to the estimate. It has at most 1,024 terms below 4, so its error is below 2^-29.
  template <class Column> SUNZI_INLINE static void add_share(Reals &estimate, Words factor, Column word) {
    estimate = fma(A::value(factor), as_reals(word[inverse_row]), estimate);
  }

  // The sum's sign is this bit of its top digit, and the result keeps these bits of its top limb.
  [[nodiscard]] SUNZI_INLINE int sign_bit() const { return static_cast<int>(bits % A::digit_bits); }
  [[nodiscard]] SUNZI_INLINE Word top_limb_mask() const { return ~Word{0} >> (-bits % 64); }

  const mp_limb_t *product;
  size_t limbs, bits, columns;
  ResidueReader<Modular> reader;
};

} // namespace sunzi::SUNZI_TIER

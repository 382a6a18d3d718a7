// What the two vector reconstructors share: the weights that turn residues into factors, and the shape of the sum.
// The sum is taken modulo 2^(bits + 1), where P has `bits` bits, so that the top bit is the sign.
#pragma once

#include "kernels/dense/cofactors.hpp"
#include "kernels/dense/digits.hpp"
#include "kernels/dense/power_table.hpp"

namespace sunzi::SUNZI_TIER {

// The estimate of the sum of t_w / w has at most 1,024 terms below 4, so its error is below 2^-29. Rounded down after
// this margin is added, it is the quotient or one more, and the result lies in (-2^-25 P, P).
constexpr double quotient_margin = 0x1p-26;

template <class A> struct VectorTerms {
  using Modular = typename A::Modular;
  static constexpr size_t member_entries = digits_per_word<Modular>;

  VectorTerms(const Leaf &leaf, const Grouping &grouping)
      : product(leaf.product), limbs(leaf.limbs), bits(bit_length(product, limbs)), columns(columns_of(leaf)),
        members(grouping.members), packing(leaf, grouping),
        weights(packing.moduli(), grouping.words, members, [&](size_t w, size_t member) {
          const size_t i = packing.first(w) + member;
          return i < packing.first(w + 1) ? packing.weight(leaf, w, i) : 0;
        }) {
    assert(leaf.count <= most_reconstructed_moduli);
  }

  static size_t columns_of(const Leaf &leaf) { return bit_length(leaf.product, leaf.limbs) / A::digit_bits + 1; }
  static size_t padded_digits(const Leaf &leaf, const Grouping &grouping) {
    return (grouping.words + 1) * round_up(columns_of(leaf), lanes);
  }
  static size_t bytes(const Grouping &grouping) {
    return Packing::bytes(grouping) + PowerTable<Modular>::bytes(grouping.words, grouping.members * member_entries);
  }

  // Calls put(term, column, digits) for each vector of digits of each cofactor.
  template <class Put> void for_each_cofactor_vector(const Leaf &leaf, Put put) const {
    Buffer cofactor(limbs + 1);
    for (size_t term = 0; term < count(); ++term) {
      write_cofactor(cofactor.data(), leaf, packing, term);
      DigitStream<A> stream(cofactor.data(), limbs + 1, 0);
      for (size_t column = 0; column < columns; column += lanes)
        put(term, column, stream.next());
    }
  }

  // The words, and the quotient.
  [[nodiscard]] SUNZI_INLINE size_t count() const { return packing.words() + 1; }

  // The factor t_w as a lazy residue, from the residues of n members. Adds t_w / w to the estimate.
  template <class Column, class GetResidue>
  SUNZI_INLINE static Words factor(Reals &estimate, Column word, size_t n, GetResidue get_residue) {
    typename Modular::Sum sum{};
    add_word<Modular>(sum, get_residue(0), word, 0);
    for (size_t member = 1; member < n; ++member)
      add_word<Modular>(sum, get_residue(member), word, member * member_entries);
    const Words partial = Modular::partial(sum, word);
    estimate = fma(A::value(partial), as_reals(word[inverse_row]), estimate);
    return partial;
  }

  SUNZI_INLINE static Reals quotient_down(Reals estimate) {
    return estimate + (quotient_margin - 0.5) + rounder - rounder;
  }

  // The sum's sign is this bit of its top digit, and the result keeps these bits of its top limb.
  [[nodiscard]] SUNZI_INLINE int sign_bit() const { return static_cast<int>(bits % A::digit_bits); }
  [[nodiscard]] SUNZI_INLINE uint64_t top_limb_mask() const { return ~uint64_t{0} >> (-bits % 64); }

  const mp_limb_t *product;
  size_t limbs, bits, columns, members;
  Packing packing;
  PowerTable<Modular> weights;
};

} // namespace sunzi::SUNZI_TIER

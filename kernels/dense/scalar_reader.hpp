// The start of a portable reconstruction: from the caller's residues to one factor t_w in [0, w) for each word w, the
// sum of its members' residues times their weights.
#pragma once

#include "kernels/dense/packing.hpp"
#include "support/product_sum.hpp"

#include <initializer_list>

namespace sunzi::portable {

class ScalarReader {
public:
  // The table has `spare_words` more for its owner.
  ScalarReader(const BasisView &basis, const Grouping &grouping, size_t spare_words = 0)
      : packing_(basis, grouping), table_(table_words(basis, grouping) + spare_words), spare_(table_.data()) {
    for (size_t w = 0; w < packing_.words(); ++w) {
      const Divisor d = make_divisor(packing_.moduli()[w]);
      for (const Word field : {d.normal, d.reciprocal, d.shift})
        *spare_++ = field;
      for (size_t i = packing_.first(w); i < packing_.first(w + 1); ++i)
        *spare_++ = packing_.weight(basis, w, i) << d.shift;
    }
  }

  static size_t bytes(const BasisView &basis, const Grouping &grouping, size_t spare_words = 0) {
    return Packing::bytes(grouping) + Buffer::bytes(table_words(basis, grouping) + spare_words);
  }

  [[nodiscard]] SUNZI_INLINE const Packing &packing() const { return packing_; }
  [[nodiscard]] SUNZI_INLINE Word *spare() const { return spare_; }

  [[nodiscard]] SUNZI_INLINE Word first_factor(const Word *residues, size_t stride) const {
    return shifted_factor(table_.data(), 0, residues, stride) >> table_.data()[2];
  }

  // Writes the factors `step` apart. `words` is their number. Returns the sum of t_w / w in units of 2^-64, short by
  // less than 2 for each word.
  SUNZI_INLINE uint128 read(Word *factors, size_t step, size_t words, const Word *residues, size_t stride) const {
    uint128 sum = 0;
    for (size_t w = 0; w < words; ++w) {
      const Word *row = table_.data() + divisor_words * w + packing_.first(w);
      const Word t = shifted_factor(row, w, residues, stride);
      sum += t + high_word(full_product(t, row[1]));
      factors[w * step] = t >> row[2];
    }
    return sum;
  }

private:
  static constexpr size_t divisor_words = 3;

  static size_t table_words(const BasisView &basis, const Grouping &grouping) {
    return divisor_words * grouping.words + basis.count;
  }

  SUNZI_INLINE Word shifted_factor(const Word *row, size_t w, const Word *residues, size_t stride) const {
    const Divisor d{row[0], row[1], row[2]};
    const size_t first = packing_.first(w), members = packing_.first(w + 1) - first;
    if (members == 1)
      return shifted_product(residues[first * stride], row[divisor_words], d);
    ProductSum sum;
    for (size_t i = 0; i < members; ++i)
      sum.add(residues[(first + i) * stride], row[divisor_words + i]);
    return sum.remainder(d);
  }

  Packing packing_;
  Buffer table_; // per word its Divisor and its members' weights, as shifted residues
  Word *spare_;
};

} // namespace sunzi::portable

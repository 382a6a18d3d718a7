// Gentle leaves under a tree, one in each lane. They take and give what those of kernels/tree/leaves.hpp do.
#pragma once

#include "kernels/gentle/tables.hpp"

namespace sunzi::gentle {

class LeafGroup {
public:
  // Writes the product of each leaf. A product, a fraction and a sum have `limbs` limbs, guard included, and those of
  // the leaves are adjacent. The products outlive the group.
  LeafGroup(Deal deal, const Word *weights, mp_limb_t *products, size_t limbs);

  static size_t bytes(const RowShape &shape, size_t depth);

  [[nodiscard]] size_t scratch_words() const;
  void descend(Word *residues, size_t stride, const mp_limb_t *fractions, bool negative, Word *scratch) const;
  void ascend(mp_limb_t *sums, const Word *residues, size_t stride, Word *scratch) const;

private:
  Deal deal_;
  const RowKernels &kernels_;
  Tables splitting_, joining_;
  const mp_limb_t *products_;
  size_t limbs_;
};

} // namespace sunzi::gentle

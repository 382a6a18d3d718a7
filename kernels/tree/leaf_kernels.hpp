// What a tier supplies to the leaves. A kernel works on a group: one leaf in each lane.
#pragma once

#include "simd/tier.hpp"
#include "support/word.hpp"

namespace sunzi {

// A node that has some number of moduli in each lane, in 52-bit digits. The first half of them, rounded down, go left.
struct LeafNode {
  size_t product_digits, fraction_digits, sum_digits;
  size_t table_digits; // the left product, the right one, the left table, the right one
};

// Lane j has moduli j, j + lanes, and so on, then ones. Residues and weights lie as the moduli do.
struct LeafGroup {
  const LeafNode *nodes; // by number of moduli
  size_t slots;          // moduli in each lane
  const Word *moduli;
  size_t count; // at most slots * lanes
  size_t limbs; // of each lane's product, fraction or sum; those of the lanes are adjacent
};

// Callers hold a DigitRounding.
struct LeafKernels {
  size_t lanes;
  size_t (*table_words)(const LeafNode &root, size_t slots, size_t limbs); // for each lane
  void (*grow)(Word *table, mp_limb_t *products, const LeafGroup &, Word *scratch);
  void (*descend)(Word *residues, const mp_limb_t *fractions, bool negative, const Word *table, const LeafGroup &,
                  Word *scratch);
  void (*ascend)(mp_limb_t *sums, const Word *residues, const Word *weights, const Word *table, const LeafGroup &,
                 Word *scratch);
};

} // namespace sunzi

SUNZI_IN_EACH_TIER(extern const LeafKernels leaf_kernels)

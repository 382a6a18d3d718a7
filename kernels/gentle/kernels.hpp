// What a tier supplies for gentle moduli. A batch has an integer in each lane, and its tables have a word for each
// entry. A group of leaves has a leaf in each lane, and a vector for each entry. Callers hold a NearestRounding.
#pragma once

#include "kernels/gentle/rows.hpp"
#include "simd/tier.hpp"
#include "support/integer.hpp"

namespace sunzi::gentle {

// Rows in the order of Newton's form, with d ascending. A leaf that is short of rows ends with some whose entries are
// 0.
struct Rows {
  RowShape shape;
  size_t count;
  const size_t *firsts; // where each row's residues start
  const Word *deltas;   // as multipliers
  // For each row, to split it: for each modulus, what set_modulus writes.
  // To join it: its moduli, then k multipliers for each residue, and k for each digit of the value so far.
  const Word *entries;
};

SUNZI_INLINE constexpr size_t splitting_entries(const RowShape &s) { return s.moduli * (s.digits + 2); }
SUNZI_INLINE constexpr size_t joining_entries(const RowShape &s) { return s.moduli + (s.moduli + s.digits) * s.digits; }

// The product of all rows.
struct Whole {
  const mp_limb_t *limbs;
  size_t size;
  const Word *digits;
};

// A leaf's fraction has this many digits more than its rows, which is enough for so many rows. conversions.cpp has the
// bound.
constexpr size_t guard_digits = 2, most_leaf_rows = 512;

// A leaf between n <= lanes residues in each of its rows, and vectors of limbs.
struct LeafKernels {
  // The fraction's point is at that bit. `signs` is all ones in the lanes that are negated, and null if none is.
  void (*descend)(Word *residues, size_t stride, size_t n, const Word *signs, const Word *fraction, size_t point,
                  const Rows &, Word *scratch);
  // A sum is in (-P, 2P), in `size` limbs of two's complement. There may be several vectors of them, `step` words
  // apart.
  void (*ascend)(Word *sums, size_t step, size_t size, const Word *residues, size_t stride, size_t n, const Rows &,
                 Word *scratch);
};

// For one number of digits in a row.
struct RowKernels {
  size_t (*scratch_words)(const Rows &rows, size_t limbs); // for results of that many limbs
  void (*reduce)(Word *residues, size_t stride, const IntegerView *xs, size_t n, const Rows &, Word *scratch);
  void (*reconstruct)(IntegerSlot *xs, const Word *residues, size_t stride, size_t n, sunzi_range, const Whole &,
                      const Rows &, Word *scratch);
  LeafKernels shared, own; // for one leaf in all lanes, and for one in each
  // The second, on numbers that are not in the lanes. The residues have a stride of `lanes`.
  void (*descend)(Word *residues, const IntegerView *fractions, bool negative, const Rows &, Word *scratch);
  void (*ascend)(IntegerSlot *sums, size_t limbs, const Word *residues, const Rows &, Word *scratch);
};

struct Kernels {
  size_t lanes;
  Word (*multiplier)(Word digit, size_t digit_bits);
  void (*set_modulus)(Word *entries, Word m, const RowShape &);
  RowKernels by_digits[most_digits - least_digits + 1];
};

// Those of the active tier.
const Kernels &active_kernels();
inline const RowKernels &kernels_for(const RowShape &shape) {
  return active_kernels().by_digits[shape.digits - least_digits];
}

} // namespace sunzi::gentle

SUNZI_IN_EACH_TIER(extern const gentle::Kernels gentle_kernels)

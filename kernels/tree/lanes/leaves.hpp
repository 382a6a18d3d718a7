// The leaves of a lane tree, and what a vector tier supplies for the tree's two ends.
//
// Leaves are made of units: words of packed moduli, or gentle rows. A tile is the units that one vector works on, and
// `width` is their number.
//   - A batch has an integer in each lane. All lanes work on the same unit, so the width is 1.
//   - For one integer, the units go to the lanes in turn. A run of tiles then makes a leaf in each lane:
//
//                 lane 0   lane 1   lane 2   lane 3
//       tile 0    unit 0   unit 1   unit 2   unit 3
//       tile 1    unit 4   unit 5   unit 6   unit 7      each column is one leaf
//
// A leaf's value is vectors of limbs. With P the product of the leaf's moduli:
//   - Going down it is the fraction x/P mod 1. Any bits above its point do not count.
//   - Going up it is the sum of r_i w_i P/m_i modulo P, in two's complement.
//   - That sum is at most most_sum_ratio P for each unit, in magnitude.
#pragma once

#include "kernels/dense/packing.hpp"
#include "kernels/gentle/rows.hpp"
#include "support/limbs.hpp"

namespace sunzi {

constexpr size_t most_lane_units = size_t{1} << 16, most_sum_ratio = 4;

// Of an array of values. Each starts with `lead_limbs` of zeros, for readers that reach below its lowest bit.
struct ValueLayout {
  size_t lead_limbs, limbs;
  size_t point_bits; // going down, after the lead

  [[nodiscard]] SUNZI_INLINE size_t vectors() const { return lead_limbs + limbs; }
};

struct LaneLeafPlan {
  Grouping words;
  gentle::RowShape rows; // has no moduli if the units are words
  size_t units;
  size_t width;                       // units in a tile: 1 in a batch
  size_t leaves;                      // in each lane; the tiles are shared out among them
  size_t product_bits, cofactor_bits; // of a leaf, and of all but one of its units, at most
  ValueLayout values;

  [[nodiscard]] SUNZI_INLINE bool is_gentle() const { return rows.moduli != 0; }
  [[nodiscard]] SUNZI_INLINE size_t tiles() const { return ceil_div(units, width); }
  [[nodiscard]] SUNZI_INLINE size_t first_tile(size_t leaf) const { return leaf * tiles() / leaves; }
  [[nodiscard]] SUNZI_INLINE size_t most_tiles() const { return ceil_div(tiles(), leaves); }
};

// A batch goes through the leaves this many integers at a time, so that a table is read once for several vectors.
constexpr size_t lane_panel = 16;
static_assert(batch_grain % lane_panel == 0);

// The values of each vector of n <= lane_panel integers are `step` words after those of the one before.
// Constructors and destructors are out of line, since tier files derive from these classes.
class DescendingLeaves : public Conversion {
public:
  DescendingLeaves();
  ~DescendingLeaves() override;
  // `signs` has a word for each lane, all ones where the integer is negative, and is null if none is.
  virtual void descend(Word *residues, size_t stride, size_t n, const Word *signs, const Word *values, size_t step,
                       Word *scratch) const = 0;
};

class AscendingLeaves : public Conversion {
public:
  AscendingLeaves();
  ~AscendingLeaves() override;
  virtual void ascend(Word *values, size_t step, const Word *residues, size_t stride, size_t n,
                      Word *scratch) const = 0;
};

template <class Leaves> struct LeafFactory {
  size_t (*bytes)(const BasisView &all, const LaneLeafPlan &);
  // The product of the leaf in lane l of vector v is products[v * width + l]. The caller owns the result.
  Leaves *(*make)(const BasisView &all, const LaneLeafPlan &, const Limbs *products);
};

// What planning needs to know of a dense arithmetic.
struct DenseArithmetic {
  size_t digit_bits, pieces;
  size_t most_digits, most_words; // of a leaf
  size_t spare_bits;              // of a leaf's columns going up, beyond those of its cofactors
};

template <class Leaves> struct DenseLeafKind {
  DenseArithmetic arithmetic;
  LeafFactory<Leaves> factory;
};

// The product M of all moduli, as the root of a batch needs it.
struct RootProduct {
  Limbs limbs;
  size_t digit_bits;
  const double *digits; // unsigned
  size_t digit_count;
  size_t first_column; // those below it are worth less than 2^-31 M
  double column_share; // its weight over M
};

struct LaneKernels {
  // Narrow, then wide.
  DenseLeafKind<DescendingLeaves> descending[2];
  DenseLeafKind<AscendingLeaves> ascending[2];

  // Vectors of limbs have room up to a multiple of the lanes.
  // From the magnitudes of a vector of integers.
  void (*gather)(Word *limbs, size_t count, const IntegerView *xs, size_t n);
  // Lane l gets x from the bit first_bit + l step_bits on. Reads a vector of limbs more than it writes.
  void (*spread)(Word *limbs, size_t count, const mp_limb_t *x, size_t first_bit, size_t step_bits);
  // Row l gets `count` limbs of lane l, shifted up by (first_bit + l step_bits) mod 64. Rows are whole vectors.
  void (*collect)(mp_limb_t *rows, const Word *limbs, size_t count, size_t first_bit, size_t step_bits);
  // From `count` columns of sums at the root to a vector of integers. `limbs` is scratch, of `size` vectors.
  void (*finish)(IntegerSlot *xs, size_t n, sunzi_range, Word *columns, size_t count, const RootProduct &, Word *limbs,
                 size_t size);
};

const LaneKernels &active_lane_kernels();

// On the active tier.
const DenseArithmetic &dense_arithmetic(bool narrow, bool descending);
const LeafFactory<DescendingLeaves> &descending_factory(const LaneLeafPlan &plan);
const LeafFactory<AscendingLeaves> &ascending_factory(const LaneLeafPlan &plan);

extern const LeafFactory<DescendingLeaves> gentle_descending_leaves;
extern const LeafFactory<AscendingLeaves> gentle_ascending_leaves;

} // namespace sunzi

SUNZI_IN_EACH_TIER(extern const LaneKernels lane_kernels)

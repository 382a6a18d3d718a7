// One level of a lane tree: the node of kernels/tree/level.hpp, on the complex transform, with a problem in each lane.
//
// Digits are balanced, in base B. A transform takes L of them, a child's value has n, and a chunk has w <= L + 1 - n.
// Window c of a fraction y is B^(cw) y mod 1, to L digits. With C_i the product of child i's siblings,
//
//   down             y_i = the sum of chunk c of C_i times window c of y, modulo 1
//   down from x      y_i = the sum of chunk c of x times window c of 1/P_i, modulo 1
//   up               X = the sum of Z_c B^(cw), where Z_c is the sum of X_i times chunk c of C_i
//
// Going down, only the top n coefficients of a product are wanted. Those that pass L belong to the integer part, and
// wrap round below them. Call P times the error of y its drift, as kernels/binary_tree/guard.hpp does. A child inherits
// its parent's drift. The level adds these errors to y_i, in units of B^(1-n):
//   - the coefficients below the top n come to under w/4 (1 + 2/B) for each chunk,
//   - cutting a window costs under 1/4 (1 + 2/B) for each chunk,
//   - the lowest of the n digits is dropped after its carry, which costs under 1.
#pragma once

#include "fft/complex/matrix.hpp"
#include "kernels/tree/lanes/leaves.hpp"
#include "support/options.hpp"

#include <algorithm>
#include <span>

namespace sunzi {

// With this many bits in a child's fraction beyond those of its product, a level drifts by under 1/8. The chunks
// cover that many digits, so chunks (w + 1) is at most three times as many.
constexpr size_t lane_guard_bits(size_t chunked_digits) { return bit_length(3 * chunked_digits + 8) + 2; }

// The drifts of all levels, and a leaf's own 1/16, stay below 1/2.
constexpr size_t most_lane_levels = 2;

// That many products overlap in a column, at most. They leave room within its 2^51 for a multiple of M.
constexpr size_t most_overlap = 8;
static_assert(most_overlap * complex::most_coefficient < 0.75 * 0x1p51);

struct LaneLevelPlan {
  bool descending, is_root;
  complex::Format format{};
  size_t lanes, width; // as in LaneLeafPlan
  size_t nodes, arity; // in vectors. For one integer, a vector of the root's children is one in each lane.
  size_t child_digits = 0, chunk_digits = 0, chunks = 0;
  ValueLayout children{};

  [[nodiscard]] bool has_rows_in_lanes() const { return is_root && width != 1; }
  [[nodiscard]] complex::MatrixShape matrix() const;
  [[nodiscard]] size_t entry_digits() const { return descending && is_root ? format.digits() : chunk_digits; }
  // Of a node's sum going up, with the empty ones that joining needs; and of one chunk's.
  [[nodiscard]] size_t columns(size_t of_chunks) const {
    return round_up(of_chunks * chunk_digits + child_digits + 2, complex::field_digits);
  }
  // How far below its point the windows of a fraction reach.
  [[nodiscard]] size_t window_bits() const {
    return ((chunks - 1) * chunk_digits + format.digits()) * format.digit_bits + complex::bits_below;
  }
  [[nodiscard]] size_t value_words() const { return nodes * arity * children.vectors() * lanes; }
  [[nodiscard]] size_t bytes() const;
};

// Callers hold a NearestRounding. Scratch starts with a node's operands, as spectra.
class LaneLevel {
public:
  // The product of the child in lane l of vector v is children[v * width + l], and likewise for the nodes. The root of
  // a descent reads no product of its own.
  LaneLevel(const LaneLevelPlan &plan, std::span<const LimbVector> children, std::span<const LimbVector> nodes,
            const sunzi_options &options);

  [[nodiscard]] const LaneLevelPlan &plan() const { return plan_; }
  [[nodiscard]] double error() const { return matrices_.error(); }
  [[nodiscard]] size_t scratch_words() const { return operand_words_ + matrices_.scratch_words() + column_words(); }

  // Makes operand vector j from `digits` digits.
  void transform(Word *scratch, size_t j, const Word *limbs, size_t first_bit, size_t digits) const;

  // From the first `terms` operands to the fractions of a node's children.
  void split(Word *children, size_t node, size_t terms, Word *scratch) const;
  // From the fractions of all nodes to those of all children.
  void descend(Word *children, const Word *nodes, const ValueLayout &layout, Word *scratch) const;

  // From the sums of a node's children to the columns of its own, in the scratch.
  Word *sum_columns(const Word *children, size_t node, Word *scratch) const;
  // From the sums of all children to those of all nodes.
  void ascend(Word *nodes, const ValueLayout &layout, const Word *children, Word *scratch) const;
  // With the rows in the lanes: calls take(v, columns) for each vector of the Z_c in turn.
  template <class Take> void for_each_chunk_vector(const Word *children, Word *scratch, Take take) const {
    Word *columns = columns_in(scratch);
    const size_t digits = plan_.format.digits();
    std::fill(columns + digits * plan_.lanes, columns + greater(digits, plan_.columns(1)) * plan_.lanes,
              complex::empty_column);
    transform_children(children, 0, scratch);
    matrices_.multiply(0, scratch, plan_.arity * plan_.width, scratch + operand_words_, [&](size_t v, Word *sum) {
      kernels_.inverse(columns, sum, plan_.format.points, complex::Output::set);
      take(v, columns);
    });
  }

private:
  void transform_children(const Word *children, size_t node, Word *scratch) const;
  [[nodiscard]] size_t column_words() const;
  [[nodiscard]] Word *columns_in(Word *scratch) const { return scratch + operand_words_ + matrices_.scratch_words(); }

  const complex::Kernels &kernels_;
  LaneLevelPlan plan_;
  complex::SpectrumMatrices matrices_;
  size_t operand_words_;
};

} // namespace sunzi

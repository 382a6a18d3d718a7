// What the kernels read about the moduli. It lives on the device, and never changes.
#pragma once

#include "kernels/gpu/program.hpp"

namespace sunzi::gpu {

struct ModulusTables {
  // Without weights, they serve all but reconstruction.
  ModulusTables(const Program &program, std::span<const Word> all, const Word *weights);

  static size_t bytes(size_t count) { return 8 * (3 + pitch) * count; }

  size_t count;
  Memory moduli, powers;
};

// Dense tables would take the square of the number of moduli. A flat tree does as many products, from far less.
struct CofactorTree {
  // Each child has a cofactor of `limbs` limbs, which also hold its parent's sum.
  struct Level {
    size_t children, arity, child_limbs, limbs;
    Memory cofactors;

    [[nodiscard]] size_t nodes() const { return ceil_div(children, arity); }
  };

  // There is a modulus at least. Fails if the tables pass the budget.
  CofactorTree(const Program &program, std::span<const Word> moduli, size_t budget_bytes);

  [[nodiscard]] size_t scratch_words_per_integer() const { return sum_rows + column_rows; }

  std::vector<Level> levels;
  size_t sum_rows, column_rows = 0;
  // For each range, the least residue that stands for a negative number. The first is M.
  Memory bounds;
  size_t shift = 0, leading = 0; // as in the kernel `settle`
};

} // namespace sunzi::gpu

// What the kernels read about the moduli. It lives on the device, and never changes.
#pragma once

#include "kernels/gpu/products.hpp"

namespace sunzi::gpu {

// Whether their residues have 32 bits.
bool are_narrow(std::span<const Word> moduli);

struct ModulusTables {
  // Without weights, they serve all but reconstruction.
  ModulusTables(const Program &program, std::span<const Word> all, const Word *weights, size_t limbs);

  static size_t bytes(size_t count, size_t span) { return 8 * (4 + span) * count; }

  // The modulus of each row, where a layer has so many of its own. With 0, all layers have the same.
  [[nodiscard]] Matrix by_row(size_t layer_rows = 0) const { return {{moduli.get(), 0}, layer_rows, 1}; }
  [[nodiscard]] Matrix by_layer() const { return {{moduli.get(), 0}, 1, 0}; }
  [[nodiscard]] Matrix powers_from(size_t exponent) const { return {{powers.get(), exponent}, 0, span + 1}; }

  size_t count, span;
  bool is_narrow;
  Memory moduli, powers; // of 2^64, from 0 to `span`
};

// Dense tables would take the square of the number of moduli. A flat tree does as many products, from far less.
struct CofactorTree {
  // There is a modulus at least. Fails if these tables and the moduli's pass the budget.
  CofactorTree(const Program &program, std::span<const Word> moduli, const ModulusTables &tables, size_t budget_bytes);

  [[nodiscard]] size_t scratch_words_per_integer() const { return sum_rows + column_rows; }

  std::vector<Level> levels;
  std::vector<Memory> cofactors;
  size_t sum_rows, column_rows = 0;
};

} // namespace sunzi::gpu

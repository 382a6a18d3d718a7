// A square matrix modulo each prime of a basis, for products with many rows, one at a time.
#pragma once

#include "kernels/basis/basis.hpp"
#include "kernels/matrix/views.hpp"

namespace sunzi::applications {

class ResidueMatrix {
public:
  // The moduli suit the tier's kernels for words. The basis outlives this. The caller holds a NearestRounding.
  static std::unique_ptr<const ResidueMatrix> make(matrix::Input a, const PlannedBasis &basis, bool is_sparse,
                                                   const Team &team);
  virtual ~ResidueMatrix() = default;

  // Replaces a row of residues by its product with the matrix, modulo modulus i.
  virtual void multiply(Word *row, size_t i) const = 0;
};

} // namespace sunzi::applications

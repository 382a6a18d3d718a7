// Dense conversion: each direction is one product of a table and a vector.
//
//   reducing         With x = the sum of x_j B^j, x mod m_i is the sum of x_j (B^j mod m_i), taken modulo m_i.
//   reconstructing   With t_i = r_i w_i mod m_i, x is the sum of t_i (P/m_i), less a multiple of P.
//
// Both are quadratic in the number of moduli, but are nothing except multiply-adds, and the tables are quick to build.
// So they win up to some hundreds of moduli, and serve as the leaves of lane trees beyond.
#pragma once

#include "kernels/conversion.hpp"
#include "simd/tier.hpp"

namespace sunzi {

// Bounds the column sums and the error of the quotient. Reduction has no such limit.
constexpr size_t most_reconstructed_moduli = 1024;

// What a tier supplies. Only the portable kernels accept a basis with no moduli.
struct DenseKernels {
  const Factory<Reducer> &reducer;
  const Factory<Reconstructor> &reconstructor_for_one, &reconstructor_for_batch;
};

// The scalar kernels, which every tier uses on a few moduli.
namespace portable {
// The second halves a long basis until the first can take it.
extern const Factory<Reducer> scalar_reducer, dense_reducer;
extern const Factory<Reconstructor> dense_reconstructor;
} // namespace portable

} // namespace sunzi

SUNZI_IN_EACH_TIER(extern const DenseKernels dense_kernels)

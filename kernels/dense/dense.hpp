// Dense conversion: a product of a table and digits, quadratic in the number of moduli. It wins up to some hundreds
// of moduli, and serves as the leaves of a tree beyond.
#pragma once

#include "kernels/conversion.hpp"
#include "simd/tier.hpp"

namespace sunzi {

// A run of moduli m_i with product P. The arrays outlive the plans made from them, except the weights.
struct Leaf {
  const Word *moduli;
  size_t count;
  const mp_limb_t *product;
  size_t limbs;
  // y_i in [0, m_i). Reconstruction gives the sum of r_i y_i P/m_i, modulo P. Reduction does not read them.
  const Word *weights;
};

// Bounds the column sums and the error of the quotient. Reduction has no such limit.
constexpr size_t most_reconstructed_moduli = 1024;

template <class Plan> struct Factory {
  size_t (*bytes)(const Leaf &); // what make takes from the heap, at most
  Plan *(*make)(const Leaf &);   // the caller owns the result
};

struct DenseKernels {
  const Factory<Reducer> &reducer;
  const Factory<Reconstructor> &reconstructor_for_one, &reconstructor_for_batch;
};

// Only the portable kernels accept a leaf with no moduli.
const DenseKernels &dense_kernels(Tier tier);

namespace portable {
// The second halves a long leaf until the first can take it.
extern const Factory<Reducer> scalar_reducer, dense_reducer;
extern const Factory<Reconstructor> dense_reconstructor;
} // namespace portable

} // namespace sunzi

SUNZI_IN_EACH_TIER(extern const DenseKernels dense_kernels)

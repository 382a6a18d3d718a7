// Picks how to multiply two integer matrices, by an estimate of each way's time.
#pragma once

#include "fft/transform.hpp"
#include "kernels/matrix/kernels.hpp"
#include "kernels/matrix/views.hpp"
#include "support/options.hpp"

namespace sunzi::matrix {

enum class Method { direct, primes, gentle, quarters, spectra };

// No dimension is 0.
struct Problem {
  size_t rows, depth, columns;
  EntrySizes left, right;

  // Twice the magnitude of any entry of the product is below 2 to this.
  [[nodiscard]] size_t capacity_bits() const { return left.most_bits + right.most_bits + bit_length(depth - 1) + 1; }
};

// The right factor goes in blocks, each converted once. The left one passes by each block, a few rows at a time.
struct Plan {
  Method method = Method::direct;
  const ProductKernels *kernels = nullptr; // with moduli,
  unsigned modulus_bits = 0;
  Shape shape = {}; // or with spectra
  size_t block_depth = 0, block_columns = 0;
  double cost_ps = 0;
};

// Of the memory budget. The blocks have the rest.
constexpr size_t basis_share(size_t budget_bytes) { return budget_bytes / 8; }

// Rows of the left factor whose spectra share a pass over a block's.
constexpr size_t spectral_rows = 8;

// Every way that fits the budget, the direct one among them.
std::vector<Plan> plans_for(const Problem &problem, const sunzi_options &options);

// The cheapest of those.
Plan best_plan(const Problem &problem, const sunzi_options &options);

} // namespace sunzi::matrix

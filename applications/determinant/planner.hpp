// What each way to a determinant would take, in time and in memory. Callers hold a NearestRounding.
#pragma once

#include "costs/crossovers.hpp"
#include "kernels/matrix/kernels.hpp"
#include "kernels/matrix/views.hpp"
#include "support/options.hpp"

namespace sunzi::applications {

struct Problem {
  size_t order;
  matrix::EntrySizes entries;
  Word bound_bits; // |det| < 2^bound_bits

  // For residues and factors: four words for each entry and the size of long entries, or less if the budget says so.
  [[nodiscard]] size_t allowed_words(const sunzi_options &options) const;
  // For the bases, whose tables the determinant cannot do without. So no budget is refused.
  [[nodiscard]] sunzi_options with_room_for_tables(sunzi_options options) const;
};

// Lifting waits on memory, where half-words would take twice as much.
inline const matrix::Kernels &word_kernels() { return SUNZI_ACTIVE(matrix_kernels).words; }
inline unsigned lifting_prime_bits() { return costs::roomy_modulus_bits(word_kernels().modulus_bits); }

// Before Hadamard's bound is worked out.
Word likely_bound_bits(size_t order, const matrix::EntrySizes &entries);

// Of Bareiss's elimination, from minors of so many bits that grow by so many at each step.
double limb_elimination_ps(size_t order, size_t bits, size_t growth_bits);
double integer_elimination_ps(size_t order, size_t bits, size_t growth_bits);

// `scale_bits` is 0 for a matrix of integers.
const matrix::Kernels &loop_kernels(const Problem &problem, size_t scale_bits);

// Of the loop on a matrix of integers.
struct LoopCost {
  size_t primes;
  double ps;
};
LoopCost loop_cost(const Problem &problem, size_t threads);

// Where a step of lifting finds the matrix for its residual. Dense residues take a third more memory than long entries.
enum class Residual { dense_residues, sparse_residues, entries };

struct LiftingPlan {
  size_t primes = 0; // that are lifted together; 0 if the memory does not allow one
  Residual residual = Residual::entries;
  double ps = 0, quotient_ps = 0; // of lifting, and of the loop after it
};
LiftingPlan plan_lifting(const Problem &problem, size_t threads, const sunzi_options &options);

// The right side and the combination that give a divisor have entries below 2 to this.
constexpr unsigned weight_bits = 8;

// Twice the magnitude of any entry of a residual is below 2 to this. lifting.hpp has the reason.
constexpr size_t residual_bits(const Problem &problem) {
  return greater(problem.entries.most_bits + bit_length(problem.order), weight_bits) + 1;
}

// A combination of a solution's entries is a sum of n^2 minors with two weights each, over the determinant. The minors
// are within Hadamard's bound too, since no row or column is shorter than 1.
constexpr size_t numerator_bits(const Problem &problem) {
  return problem.bound_bits + size_t{2} * (bit_length(problem.order) + weight_bits);
}

} // namespace sunzi::applications

// The ways to a determinant. Callers hold a NearestRounding, and the order is at least 1.
#pragma once

#include "applications/determinant/planner.hpp"

#include <functional>
#include <optional>

namespace sunzi::applications {

// These three work in integers throughout. Each writes `det` last, so it may be an entry.

// Up to costs::most_expanded_order.
void expand_by_minors(mpz_ptr det, matrix::Input a, size_t entry_bits, const sunzi_options &options);

// They return false, with nothing written, once the minors grow so fast that the rest would take more than most_ps.
bool eliminate_in_limbs(mpz_ptr det, matrix::Input a, size_t entry_bits, double most_ps, const sunzi_options &options);
bool eliminate_in_integers(mpz_ptr det, matrix::Input a, double most_ps, const sunzi_options &options);

// The determinant modulo a prime.
struct Image {
  Word prime, residue;
};

// What is known of a determinant before the loop.
struct Findings {
  Integer divisor{1}; // 0 if the matrix is singular
  std::vector<Image> images;
};

// One image. If that is 0, a short kernel vector on either side may prove the matrix singular.
Findings probe(matrix::Input a, const sunzi_options &options);

// Takes each x for a fraction modulo m. If the numerators and their common denominator d are within 2^bits, returns the
// integers d x modulo m, which are within 4^bits, and otherwise nothing. There is at least one x, and 2 4^bits < m.
std::vector<Integer> short_multiple(const std::vector<Integer> &xs, mpz_srcptr m, size_t bits,
                                    const sunzi_options &options);

class Stages;

// Adds to what is known, by p-adic lifting. The plan has at least one prime.
void find_divisor(Findings &known, matrix::Input a, const Problem &problem, const LiftingPlan &plan, Stages &stages);

// A square matrix of integers, or of fractions with a scale that makes its determinant an integer.
struct ScaledMatrix {
  Problem problem; // of the parts, and of the scaled determinant
  // The numerators along the rows, and then, if there is a scale, the denominators.
  std::function<mpz_srcptr(size_t)> part;
  mpz_srcptr scale; // every prime of a denominator divides it
};

// By the remaindering loop, which finds the quotient by a divisor that is not 0. `certainty` is a Goal's, or 0 for a
// proof.
Integer scaled_determinant(const ScaledMatrix &a, const Findings &known, Word certainty, const sunzi_options &options);

// The same with nothing known, on the CPU, if so many primes are enough.
std::optional<Integer> early_determinant(const ScaledMatrix &a, size_t most_primes, Word certainty,
                                         const sunzi_options &options);

} // namespace sunzi::applications

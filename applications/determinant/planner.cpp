// The loop takes an elimination for each word of the bound. Lifting takes a few passes over the matrix for each, so it
// wins from an order of some tens, and leaves the loop a quotient that is mostly the slack in Hadamard's bound.
#include "applications/determinant/planner.hpp"

#include "costs/model.hpp"

namespace sunzi::applications {
namespace {

using costs::real, costs::scalar_ps;

// Of the bound and the scale. Beyond this, good half-word primes would grow scarce.
constexpr Word most_half_word_bits = Word{1} << 20;

size_t mean_bits(const matrix::EntrySizes &entries) {
  return lesser(entries.most_bits, 64 * entries.limbs / greater(entries.nonzero, 1));
}

// The steps shrink as the minors grow. Their sum is that of steps on the minors from 3/10 of the way.
double typical_limbs(size_t order, size_t bits, size_t growth_bits) {
  return (real(bits) + 0.3 * real(order * growth_bits)) / 64 + 0.5;
}

double eliminated_entries(size_t order) { return real(order) * (real(order) - 1) * (real(order) - 0.5) / 3; }

// To reduce every entry modulo one word.
double reduction_ps(const Problem &problem) {
  return (costs::reduced_entry_products * real(problem.order * problem.order) +
          costs::reduced_limb_products * real(problem.entries.limbs)) *
         real(costs::tuned().word_product_ps);
}

double image_ps(const Problem &problem, const matrix::Kernels &kernels) {
  const bool is_whole = &kernels == &word_kernels();
  const double n = real(problem.order);
  const double product_ps = real(is_whole ? costs::tuned().word_product_ps : costs::tuned().half_word_product_ps);
  const double reducing_ps = problem.entries.most_bits > matrix::entry_bits ? reduction_ps(problem) : 0;
  return n * n * (n / 3 + costs::eliminated_entry_products) * product_ps + reducing_ps / (is_whole ? 1 : 2) +
         scalar_ps(costs::pivot_limb_products * n);
}

// An entry of a row, from residues on a primes to those on b others, and back again.
double row_conversions_ps(double a, double b) {
  return scalar_ps(costs::lifted_entry_limb_products + costs::lifted_residue_limb_products * (a + b)) +
         costs::reduced_limb_products * (a + b) * (a + b) * real(costs::tuned().word_product_ps);
}

size_t residual_primes(const Problem &problem) { return residual_bits(problem) / lifting_prime_bits() + 1; }

size_t held_words(const Problem &problem, Residual residual) {
  return residual == Residual::dense_residues ? residual_primes(problem) * word_kernels().factors_words(problem.order)
         : residual == Residual::sparse_residues ? (residual_primes(problem) + 2) * problem.entries.nonzero
                                                 : 0;
}

double lifting_ps(const Problem &problem, size_t primes, Residual residual) {
  const size_t n = problem.order, factors_words = primes * word_kernels().factors_words(n);
  const size_t held = held_words(problem, residual), digit_bits = primes * lifting_prime_bits();
  const size_t lifted_bits = numerator_bits(problem) + problem.bound_bits;
  const double word_ps = costs::row_product_ps(8 * (factors_words + held));
  const double nonzero = real(problem.entries.nonzero), others = real(residual_primes(problem));
  const double residual_ps =
      residual == Residual::dense_residues ? real(held) * word_ps
      : residual == Residual::sparse_residues
          ? scalar_ps(costs::sparse_entry_limb_products * others * nonzero)
          : scalar_ps(real(n * n) * costs::pair_limb_products + nonzero * costs::gmp_call_limb_products) +
                nonzero * costs::product_ps(real(problem.entries.limbs) / nonzero, real(limbs_for(digit_bits)));
  const double step_ps =
      real(factors_words) * word_ps + residual_ps + real(n) * row_conversions_ps(real(primes), others);
  return scalar_ps(costs::lifting_limb_products) + real(primes) * image_ps(problem, word_kernels()) +
         others * reduction_ps(problem) + real(ceil_div(lifted_bits, digit_bits)) * step_ps +
         costs::fraction_ps(real(lifted_bits) / 64);
}

} // namespace

size_t Problem::allowed_words(const sunzi_options &options) const {
  // An entry takes its struct, its limbs, and what an allocator adds to those.
  const size_t entry_words = sizeof(__mpz_struct) / 8 * order * order + entries.limbs + 2 * entries.nonzero;
  const size_t own_words = 4 * order * order + (entries.most_bits > matrix::entry_bits ? entry_words : 0);
  return lesser(greater(own_words, costs::least_determinant_bytes / 8), options.memory_budget_bytes / 8);
}

sunzi_options Problem::with_room_for_tables(sunzi_options options) const {
  options.memory_budget_bytes =
      greater(options.memory_budget_bytes, costs::least_table_bytes(greater(bound_bits, entries.most_bits)));
  return options;
}

Word likely_bound_bits(size_t order, const matrix::EntrySizes &entries) {
  return order * (mean_bits(entries) + bit_length(order) / 2);
}

double limb_elimination_ps(size_t order, size_t bits, size_t growth_bits) {
  const double limbs = typical_limbs(order, bits + growth_bits, growth_bits);
  return scalar_ps(eliminated_entries(order) * limbs * (limbs + costs::minor_limb_overhead));
}

double integer_elimination_ps(size_t order, size_t bits, size_t growth_bits) {
  const double limbs = typical_limbs(order, bits, growth_bits);
  return eliminated_entries(order) *
         (scalar_ps(costs::minor_call_limb_products) + costs::minor_products * costs::product_ps(limbs, limbs));
}

const matrix::Kernels &loop_kernels(const Problem &problem, size_t scale_bits) {
  const matrix::TierKernels &all = SUNZI_ACTIVE(matrix_kernels);
  const size_t ratio = scale_bits != 0                                  ? costs::fraction_order_ratio
                       : problem.entries.most_bits > matrix::entry_bits ? costs::long_entry_order_ratio
                                                                        : 1;
  const bool halves = all.half_words != nullptr && problem.order > costs::tuned().most_whole_word_order * ratio &&
                      problem.bound_bits + scale_bits <= most_half_word_bits;
  return halves ? *all.half_words : all.words;
}

LoopCost loop_cost(const Problem &problem, size_t threads) {
  const matrix::Kernels &kernels = loop_kernels(problem, 0);
  const size_t primes = problem.bound_bits / costs::roomy_modulus_bits(kernels.modulus_bits) + 1;
  return {primes, scalar_ps(costs::loop_limb_products + costs::loop_prime_limb_products * real(primes)) +
                      real(ceil_div(primes, threads)) * image_ps(problem, kernels)};
}

LiftingPlan plan_lifting(const Problem &problem, size_t threads, const sunzi_options &options) {
  const size_t n = problem.order, square = word_kernels().factors_words(n), most_primes = residual_primes(problem) + 1;
  const bool is_sparse = problem.entries.nonzero * costs::least_sparse_part <= n * n;
  LiftingPlan best;
  // The residues that the factors are made from are freed before the residual's are found.
  for (const Residual residual : {is_sparse ? Residual::sparse_residues : Residual::dense_residues, Residual::entries})
    for (size_t k = 1; k <= most_primes && k * square + greater(held_words(problem, residual), k * square) <=
                                               problem.allowed_words(options);
         k += ceil_div(k, 4))
      if (const double ps = lifting_ps(problem, k, residual); best.primes == 0 || ps < best.ps)
        best = {k, residual, ps};
  Problem quotient = problem;
  quotient.bound_bits = lesser(costs::likely_slack_bits(n), problem.bound_bits);
  best.quotient_ps = loop_cost(quotient, threads).ps;
  return best;
}

} // namespace sunzi::applications

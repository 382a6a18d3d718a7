// Chooses the way to the determinant of integers. A small order stays in the integers, for as long as that looks
// cheaper than residues. Otherwise the remaindering loop finds it from images modulo primes, up to Hadamard's bound. If
// that pays, lifting first finds a large divisor, and the loop only the quotient.
#include "applications/determinant/determinant.hpp"

#include "applications/determinant/hadamard.hpp"
#include "applications/determinant/methods.hpp"
#include "applications/determinant/stages.hpp"
#include "costs/crossovers.hpp"
#include "cra/logs.hpp"
#include "support/team.hpp"

namespace sunzi::applications {
namespace {

// A short pivot keeps Bareiss's minors short, so beyond the least orders only a long first entry speaks for expanding.
bool is_best_expanded(matrix::Input a, const matrix::EntrySizes &sizes) {
  return a.rows <= costs::most_surely_expanded_order ||
         (a.rows <= costs::most_expanded_order && sizes.most_bits > costs::most_limb_eliminated_bits &&
          2 * bit_count(a.at(0, 0)) > sizes.most_bits);
}

// The minors of most matrices grow by an entry's length at each step. Those of some do not grow at all.
bool try_in_integers(mpz_ptr det, matrix::Input a, const matrix::EntrySizes &sizes, Stages &stages) {
  const size_t n = a.rows, bits = sizes.most_bits;
  if (n > costs::most_fraction_free_order)
    return false;
  const double loop_ps = loop_cost({n, sizes, likely_bound_bits(n, sizes)}, 1).ps;
  if (bits > costs::most_limb_eliminated_bits)
    return n <= costs::most_hopeful_order && eliminate_in_integers(det, a, loop_ps, stages.begin(1));
  return (n <= costs::most_hopeful_order || limb_elimination_ps(n, bits, bits) <= loop_ps) &&
         eliminate_in_limbs(det, a, bits, loop_ps, stages.begin(1));
}

Integer by_residues(matrix::Input a, const matrix::EntrySizes &sizes, Word certainty, const sunzi_options &options,
                    Stages &stages) {
  HadamardBound bound(a.rows);
  a.for_each([&](mpz_srcptr x, size_t i, size_t j) { bound.add(i, j, Approximation(x)); });
  const Problem problem{a.rows, sizes, bound.bits()};
  const ScaledMatrix whole{problem, [a](size_t k) { return a[k]; }, nullptr};
  const size_t threads = Team(options.threads).threads();
  const LoopCost loop = loop_cost(problem, threads);
  const bool may_lift = options.device == nullptr && loop.primes >= costs::least_probed_primes;
  const LiftingPlan plan = may_lift ? plan_lifting(problem, threads, options) : LiftingPlan{};
  const bool pays = plan.primes != 0 && plan.ps + plan.quotient_ps < loop.ps;

  if (pays && certainty != 0) {
    // A small determinant would end the loop at once. Each of the two runs gets half of the chance of failure.
    certainty += cra::log_of_two;
    const auto primes = static_cast<size_t>(costs::trial_share * plan.ps / loop.ps * static_cast<double>(loop.primes));
    if (auto det = early_determinant(whole, primes, certainty, stages.begin(1)))
      return std::move(*det);
  }
  Findings known = plan.primes != 0 && !pays && certainty == 0 ? probe(a, stages.begin(0)) : Findings();
  // A kernel vector takes half the digits of a fraction, and so half the time.
  if (pays || (!known.images.empty() && known.images[0].residue == 0 && plan.ps < 2 * loop.ps))
    find_divisor(known, a, problem, plan, stages);
  return mpz_size(known.divisor) != 0 ? scaled_determinant(whole, known, certainty, stages.begin(1)) : Integer();
}

} // namespace

void determinant(mpz_ptr det, matrix::Input a, Word certainty, const sunzi_options &options) {
  if (a.rows == 0) {
    mpz_set_ui(det, 1);
    return;
  }
  const matrix::EntrySizes sizes = matrix::sizes_of(a);
  if (options.device == nullptr && is_best_expanded(a, sizes))
    return expand_by_minors(det, a, sizes.most_bits, options);
  Stages stages(options);
  if (options.device == nullptr && try_in_integers(det, a, sizes, stages))
    return;
  Integer found = by_residues(a, sizes, certainty, options, stages);
  stages.finish();
  mpz_swap(det, found);
}

} // namespace sunzi::applications

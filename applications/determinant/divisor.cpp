// By Cramer's rule, the denominator of any combination of the entries of b/A divides the determinant, and for random
// weights it is nearly all of it (Abbott, Bronstein and Mulders, "Fast deterministic computation of determinants of
// dense matrices"). Where a row depends on those above it, the same lifting finds the kernel vector that shows that.
#include "applications/determinant/lifting.hpp"
#include "applications/determinant/stages.hpp"
#include "cra/prime_supply.hpp"
#include "kernels/rational/fractions.hpp"

namespace sunzi::applications {
namespace {

// The result holds for any weights, so they need no seed.
Word weight(Word stream, size_t j) { return cra::random_word(stream, j) >> (64 - weight_bits); }

// Steps for the power of the radix to reach 2^bits.
size_t steps_for(size_t bits, const Lifting &lifting) { return ceil_div(bits, bit_count(lifting.radix()) - 1); }

// Leaves the number that has these digits in the first of them, and returns the radix to the power of their count.
Integer join_digits(std::vector<Integer> &digits, mpz_srcptr radix, const sunzi_options &options) {
  Integer power(magnitude(radix)), whole(1);
  for (size_t run = 1; run <= digits.size(); run *= 2) {
    for (size_t k = 0; k + run < digits.size(); k += 2 * run) {
      Integer high = std::move(digits[k + run]);
      set_product(high, high, power, options);
      mpz_add(digits[k], digits[k], high);
    }
    if ((digits.size() & run) != 0)
      set_product(whole, whole, power, options);
    if (2 * run <= digits.size())
      set_product(power, power, power, options);
  }
  return whole;
}

// The matrix is regular modulo each prime. Only the combination is kept, not the solution.
Integer lift_denominator(Lifting &lifting, const Problem &problem, const sunzi_options &options) {
  Integer entry;
  lifting.start([&](size_t j) -> mpz_srcptr {
    mpz_set(entry, AsMpz(weight(0, j)));
    return entry;
  });
  const size_t steps = steps_for(numerator_bits(problem) + problem.bound_bits + 1, lifting);
  std::vector<Integer> digits(steps);
  for (size_t t = 0; t < steps; ++t) {
    options.report_progress(t, steps);
    lifting.step();
    if (lifting.is_solved())
      return Integer(1);
    for (size_t j = 0; j < problem.order; ++j)
      mpz_addmul(digits[t], lifting.digits()[j], AsMpz(weight(1, j)));
  }
  const Integer modulus = join_digits(digits, lifting.radix(), options);
  set_remainder(digits[0], digits[0], modulus, options);
  Integer most_num, most_den;
  mpz_setbit(most_num, numerator_bits(problem));
  mpz_setbit(most_den, problem.bound_bits);
  rational::Fraction combination;
  [[maybe_unused]] const bool found = find_vector(combination, digits[0], modulus, {most_num, most_den}, options);
  assert(found);
  return std::move(combination.den);
}

// Given x A = b modulo m, looks for d and y = d x modulo m so small that y A - d b, which m divides, must be 0.
// With d and y within 4^bits, and fewer than n entries in x, that is at most n 4^bits |A| < m.
bool shows_kernel_vector(const std::vector<Integer> &xs, mpz_srcptr m, const Problem &problem,
                         const sunzi_options &options) {
  const size_t spent_bits = problem.entries.most_bits + bit_length(problem.order) + 2;
  return bit_count(m) >= spent_bits && !short_multiple(xs, m, (bit_count(m) - spent_bits) / 2, options).empty();
}

// Lifts the combination of the rows above `row` that gives that one. False if there is none, and the primes were
// unlucky. A short combination is reconstructed. A long one need not be: it is a kernel vector modulo the power of the
// radix, with an entry -1, so that power divides the determinant, and soon passes the bound.
bool lift_kernel_vector(Lifting &lifting, matrix::Input a, size_t row, const Problem &problem,
                        const sunzi_options &options) {
  lifting.start([&](size_t j) { return a.at(row, j); });
  const size_t steps = steps_for(problem.bound_bits, lifting);
  const size_t kept_steps = steps_for(costs::most_kernel_bits(problem.order, problem.entries.most_bits), lifting);
  std::vector<Integer> xs(greater(row, 1));
  Integer power(1);
  for (size_t t = 1; t <= steps; ++t) {
    options.report_progress(t - 1, steps);
    if (!lifting.step())
      return false;
    if (lifting.is_solved())
      break;
    if (t > kept_steps)
      continue;
    for (size_t j = 0; j < row; ++j)
      mpz_addmul(xs[j], lifting.digits()[j], power);
    mpz_mul(power, power, lifting.radix());
    if (((t & (t - 1)) == 0 || t == kept_steps) && 2 * t < steps && shows_kernel_vector(xs, power, problem, options))
      break;
  }
  return true;
}

} // namespace

// Unlucky primes divide one of a few minors that are not 0, so they come to an end. Their images still serve the loop.
void find_divisor(Findings &known, matrix::Input a, const Problem &problem, const LiftingPlan &plan, Stages &stages) {
  const double share = plan.ps / (plan.ps + plan.quotient_ps);
  const sunzi_options options = problem.with_room_for_tables(stages.begin(share));
  const unsigned bits = lifting_prime_bits();
  const PlannedBasis residual_basis(primes_for_capacity(residual_bits(problem), bits), options);
  DescendingPrimes supply(bits);
  while (supply.next() != residual_basis.moduli().back()) {
  }
  for (bool is_probed = !known.images.empty();; is_probed = true) {
    stages.begin(share);
    std::vector<Word> primes(plan.primes);
    std::ranges::generate(primes, [&] { return supply.next(); });
    std::optional<Lifting> lifting(std::in_place, a, primes, residual_basis, plan, options);
    const std::optional<size_t> rows = lifting->independent_rows();
    std::ranges::copy(lifting->images(), std::back_inserter(known.images));
    if (rows == a.rows) {
      known.divisor = lift_denominator(*lifting, problem, options);
      return;
    }
    if (!is_probed) {
      // The memory may not hold both.
      lifting.reset();
      known.divisor = probe(a, options).divisor;
    } else if (rows && lift_kernel_vector(*lifting, a, *rows, problem, options)) {
      known.divisor = Integer();
    }
    if (mpz_size(known.divisor) == 0)
      return;
  }
}

} // namespace sunzi::applications

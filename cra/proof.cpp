// Integers are the reconstruction itself. Fractions, and values with wrong images, take a rational reconstruction after
// it.
#include "cra/proof.hpp"

#include "kernels/rational/vectors.hpp"

#include <algorithm>
#include <numeric>

namespace sunzi::cra {
namespace {

// (2^bits - 1) (2^wrong_bits - 1), or the first alone.
Integer bound_of(Word bits, Word wrong_bits) {
  Integer bound, shifted;
  mpz_setbit(bound, bits);
  mpz_sub_ui(bound, bound, 1);
  if (wrong_bits > 1) {
    mpz_mul_2exp(shifted, bound, wrong_bits);
    mpz_sub(bound, shifted, bound);
  }
  return bound;
}

[[noreturn]] void fail_no_value(size_t k) {
  fail_at({k}, SUNZI_NO_SOLUTION, "no value within the bounds has the images of entry %zu", k);
}

// A wrong prime shows as a common factor, after Böhm, Decker, Fieker and Pfister, "The use of bad primes in rational
// reconstruction".
// Returns the product of the wrong primes.
Integer prove_despite_errors(std::span<rational::Fraction> fractions, Integers &us, mpz_srcptr m,
                             const rational::Bounds &bounds, const Goal &goal, const sunzi_options &options) {
  Integer wrong(1), common;
  for (size_t k = 0; k < goal.length; ++k) {
    rational::Fraction &f = fractions[k];
    mpz_mod(us[k], us[k], m);
    if (!find_vector(f, us[k], m, bounds, options))
      fail_no_value(k);
    cancel(f, common, options);
    mpz_lcm(wrong, wrong, common);
    if (bit_count(f.num) > goal.num_bits || bit_count(f.den) > goal.den_bits || bit_count(wrong) > goal.wrong_bits)
      fail_no_value(k);
  }
  return wrong;
}

} // namespace

// An integer with wrong images is found as a fraction too: the wrong primes are in both of its parts.
Result prove(const Goal &goal, const Images &images, const sunzi_options &options) {
  Result found;
  Integers us;
  const Integer m = images.reconstruct(us, options);
  if (goal.rational || goal.wrong_bits > 1) {
    const bool trivial = goal.proof_log() == 0;
    const Integer num = bound_of(trivial ? 0 : goal.num_bits, trivial ? 0 : goal.wrong_bits);
    const Integer den = bound_of(trivial ? 1 : goal.den_bits, trivial ? 0 : goal.wrong_bits);
    found.fractions.resize(goal.length);
    if (goal.wrong_bits > 1) {
      const Integer wrong = prove_despite_errors(found.fractions, us, m, {num, den}, goal, options);
      std::ranges::copy_if(images.moduli(), std::back_inserter(found.wrong_primes),
                           [&](Word p) { return std::gcd(residue_of(wrong, p), p) != 1; });
    } else if (const size_t k =
                   rational::VectorReconstruction(m, options).within(found.fractions, as_array(us), {num, den});
               k != goal.length) {
      fail_no_value(k);
    }
  }
  if (!goal.rational) {
    for (size_t k = 0; k < found.fractions.size(); ++k)
      us[k] = std::move(found.fractions[k].num);
    found.fractions.clear();
    found.integers = std::move(us);
  }
  for (size_t k = 0; k < found.integers.size(); ++k)
    if (bit_count(found.integers[k]) > goal.num_bits)
      fail_no_value(k);
  found.state = SUNZI_PROVED;
  return found;
}

} // namespace sunzi::cra

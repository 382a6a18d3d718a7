// Takes out the sieve's primes, then splits what is left by curves, and gives up at the first prime that is too large.
#include "kernels/gentle/hunt/factors.hpp"

#include "kernels/gentle/hunt/curves.hpp"
#include "support/primes.hpp"

#include <algorithm>

namespace sunzi::gentle {

bool Factoring::run(const Segment &segment, size_t i) {
  powers_.clear();
  composites_.clear();
  primes_ = 0;
  bool smooth = true;
  for (unsigned side = 0; side < 2 && smooth; ++side) {
    Integer &n = rough_[side];
    mpz_set_ui(n, 0);
    mpz_setbit(n, wanted_.half_bits);
    (side == 0 ? mpz_sub_ui : mpz_add_ui)(n, n, segment.epsilon(i));
    segment.for_each_prime(i, side, [&](Word p) {
      do {
        mpz_divexact(n, n, AsMpz(p));
        smooth &= add_prime(p, 1U << side);
      } while (residue_of(n, p) == 0);
    });
    smooth = smooth && add_rough(n, 1U << side, 0, 0);
  }
  return smooth && split_composites();
}

bool Factoring::add_prime(Word p, unsigned half) {
  auto power = std::ranges::find(powers_, p, &PrimePower::prime);
  if (power == powers_.end())
    power = powers_.insert(power, {p, 1, 0});
  const uint128 value = full_product(power->value, p);
  *power = {p, low_word(value), power->halves | half};
  return p >= wanted_.least_prime && value <= wanted_.largest_power && ++primes_ <= wanted_.most_primes;
}

// n has no prime below the sieve's bound. Above 2^64 a prime is known by the Baillie-PSW test.
bool Factoring::add_rough(mpz_srcptr n, unsigned half, Word curves, Word effort) {
  if (mpz_cmp_ui(n, 1) == 0)
    return true;
  if (wanted_.sieve_bound > wanted_.largest_power)
    return false;
  if (mpz_size(n) == 1 && (low_word(n) < wanted_.sieve_bound * wanted_.sieve_bound || is_prime(low_word(n))))
    return add_prime(low_word(n), half);
  // The fewest primes that n can have must not be too large for it.
  const size_t bits = mpz_sizeinbase(n, 2), fewest = greater(2, ceil_div(bits, bit_length(wanted_.largest_power)));
  if (fewest * (bit_length(greater(wanted_.sieve_bound, wanted_.least_prime)) - 1) >= bits ||
      primes_ + fewest > wanted_.most_primes || (mpz_size(n) > 1 && mpz_probab_prime_p(n, 24) != 0))
    return false;
  composites_.push_back({Integer(magnitude(n)), half, curves, effort});
  return true;
}

// The composites take turns, since the first large prime in any of them settles the matter.
bool Factoring::split_composites() {
  while (!composites_.empty()) {
    const auto next = std::ranges::min_element(composites_, {}, &Composite::effort);
    bool is_power = false;
    if (mpz_perfect_power_p(next->value) != 0)
      for (unsigned exponent = 2; !is_power; ++exponent)
        is_power = mpz_root(factor_, next->value, exponent) != 0;
    else
      try_curve(factor_, next->value, next->curves++, next->effort);

    if (mpz_cmp_ui(static_cast<mpz_srcptr>(factor_), 1) == 0) {
      ++next->effort;
    } else if (mpz_cmp(factor_, next->value) == 0) {
      next->effort /= 2;
    } else {
      Composite split = std::move(*next);
      composites_.erase(next);
      mpz_divexact(split.value, split.value, factor_);
      if (!add_rough(factor_, split.half, split.curves, 0) ||
          !add_rough(split.value, split.half, split.curves, split.effort))
        return false;
    }
  }
  return true;
}

} // namespace sunzi::gentle

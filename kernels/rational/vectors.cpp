// Entries mostly share a denominator. Multiplied by that of those before it, an entry is often an integer already.
#include "kernels/rational/vectors.hpp"

#include "costs/crossovers.hpp"
#include "kernels/rational/euclid.hpp"

namespace sunzi::rational {
VectorReconstruction::VectorReconstruction(mpz_srcptr m, const sunzi_options &options)
    : m_(m), options_(options), modulus_(m, options) {
  mpz_tdiv_q_2exp(half_, m, 1);
}

// Sets scaled_ to u den_ in [0, m), and f to its least representative over den_.
void VectorReconstruction::scale(Fraction &f, mpz_srcptr u) {
  set_remainder(scaled_, u, m_, options_);
  set_product(scaled_, scaled_, den_, options_);
  modulus_.reduce(scaled_, scaled_);
  if (mpz_cmp(scaled_, half_) > 0)
    mpz_sub(f.num, scaled_, m_);
  else
    mpz_set(f.num, scaled_);
  mpz_set(f.den, den_);
}

// From a fraction for scaled_ to one for the entry, if it is in lowest terms.
bool VectorReconstruction::extend(Fraction &f) {
  if (!cancel(f, work_, options_))
    return false;
  set_product(den_, den_, f.den, options_);
  mpz_set(f.den, den_);
  return true;
}

size_t VectorReconstruction::within(std::span<Fraction> fs, mpz_srcptr us, const Bounds &bounds) {
  mpz_set_ui(den_, 1);
  Integer room;
  for (size_t k = 0; k < fs.size(); ++k) {
    Fraction &f = fs[k];
    scale(f, us + k);
    if (mpz_cmpabs(f.num, bounds.num) <= 0 && mpz_cmp(den_, bounds.den) <= 0)
      continue;
    mpz_tdiv_q(room, bounds.den, den_);
    if (bit_count(room) > 1 && find_vector(f, scaled_, m_, {bounds.num, room}, options_) && extend(f))
      continue;
    // The denominators have too little in common, and start afresh.
    if (bit_count(den_) == 1)
      return k;
    set_remainder(scaled_, us + k, m_, options_);
    mpz_set_ui(den_, 1);
    if (!find_vector(f, scaled_, m_, bounds, options_) || !extend(f))
      return k;
  }
  cancel_all(fs);
  return fs.size();
}

bool VectorReconstruction::with_margin(std::span<Fraction> fs, mpz_srcptr us, mpz_srcptr den, size_t margin_bits) {
  mpz_set(den_, den);
  for (size_t k = 0; k < fs.size(); ++k) {
    scale(fs[k], us + k);
    const size_t spent = bit_count(den_) - 1 + margin_bits;
    if (bit_count(fs[k].num) + spent < bit_count(m_))
      continue;
    if (find_before_largest_quotient(fs[k], scaled_, m_, spent, options_) && extend(fs[k]))
      continue;
    set_remainder(scaled_, us + k, m_, options_);
    mpz_set_ui(den_, 1);
    if (!find_before_largest_quotient(fs[k], scaled_, m_, margin_bits, options_) || !extend(fs[k]))
      return false;
  }
  cancel_all(fs);
  return true;
}

// Whatever a numerator shares with a denominator, the product of its neighbours shares too. That is mostly little, so a
// run of entries takes one long gcd.
void VectorReconstruction::cancel_all(std::span<Fraction> fs) const {
  Integer shared, common;
  for (size_t first = 0, end = 0; first < fs.size(); first = end) {
    mpz_set_ui(shared, 1);
    mpz_srcptr den = fs[first].den;
    for (; end < lesser(first + costs::most_cancelled_entries, fs.size()) && mpz_cmp(fs[end].den, den) == 0; ++end)
      if (mpz_size(fs[end].num) != 0) {
        mpz_abs(common, fs[end].num);
        set_product(shared, shared, common, options_);
        set_remainder(shared, shared, den, options_);
      }
    set_gcd(shared, shared, den, options_);
    for (Fraction &f : fs.subspan(first, end - first)) {
      set_gcd(common, f.num, mpz_size(f.num) != 0 ? shared : f.den, options_);
      mpz_divexact(f.num, f.num, common);
      mpz_divexact(f.den, f.den, common);
    }
  }
}

} // namespace sunzi::rational

// Each remainder of Euclid's algorithm on (m, u), over its cofactor, is a fraction for u. These choose among them.
#include "kernels/rational/fractions.hpp"

#include "costs/table.hpp"
#include "kernels/rational/euclid.hpp"
#include "support/scratch.hpp"

namespace sunzi::rational {
namespace {

bool is_within(const mp_limb_t *x, size_t size, Limbs bound) {
  size = trimmed_size(x, size);
  return size != bound.size ? size < bound.size : mpn_cmp(x, bound.data, mp_size(size)) <= 0;
}

// On bare limbs, where the calls of mpz would take most of the time.
void find_short_vector(Fraction &f, mpz_srcptr u, mpz_srcptr m, Limbs max_num) {
  const size_t size = mpz_size(m), room = size + 2;
  Scratch scratch(8 * room);
  mp_limb_t *p = scratch.data();
  LimbPair pair{{p, p + room}, size}, row{{p + 2 * room, p + 3 * room}, 1};
  copy_limbs(pair.x[0], size, magnitude(m));
  copy_limbs(pair.x[1], size, magnitude(u));
  row.x[0][0] = 1;
  row.x[1][0] = 0;
  size_t side = 1;
  while (!is_within(pair.x[side], pair.size, max_num)) {
    lehmer_reduce(pair, {&row, 1}, {bit_length(max_num.data, max_num.size)});
    side = divide_pair(pair, row, p + 4 * room);
  }
  assign(f.num, {pair.x[side], pair.size});
  assign(f.den, {row.x[1 - side], row.size});
  if (side == 0)
    mpz_neg(f.num, f.num);
}

} // namespace

// It comes with the first remainder that is within the bound (Wang).
bool find_vector(Fraction &f, mpz_srcptr u, mpz_srcptr m, const Bounds &bounds, const sunzi_options &options) {
  if (mpz_size(m) <= 2 * costs::tuned().most_lehmer_limbs) {
    find_short_vector(f, u, m, magnitude(bounds.num));
  } else {
    Euclid euclid(m, u, true, options);
    while (mpz_cmp(euclid.smaller(), bounds.num) > 0) {
      euclid.approach({bit_count(bounds.num)});
      euclid.step();
    }
    euclid.get_fraction(f.num, f.den, euclid.smaller_side());
  }
  return mpz_cmp(f.den, bounds.den) <= 0;
}

bool cancel(Fraction &f, mpz_ptr common, const sunzi_options &options) {
  set_gcd(common, f.num, f.den, options);
  if (bit_count(common) == 1)
    return true;
  mpz_divexact(f.num, f.num, common);
  mpz_divexact(f.den, f.den, common);
  return false;
}

// The fast steps leave every quotient that might be the largest to a single step, after Monagan, "Maximal quotient
// rational reconstruction".
bool find_before_largest_quotient(Fraction &f, mpz_srcptr u, mpz_srcptr m, size_t margin_bits,
                                  const sunzi_options &options) {
  if (bit_count(m) <= margin_bits)
    return false;
  mpz_set_ui(f.num, 0);
  mpz_set_ui(f.den, 1);
  if (mpz_size(u) == 0)
    return true;
  Integer largest;
  mpz_setbit(largest, margin_bits);
  mpz_sub_ui(largest, largest, 1);
  Euclid euclid(m, u, true, options);
  Fraction candidate;
  bool found = false;
  while (mpz_size(euclid.smaller()) != 0 && mpz_cmp(euclid.larger(), largest) > 0) {
    euclid.approach({0, greater(bit_count(largest), 1) - 1});
    const bool may_lead = bit_count(euclid.larger()) - bit_count(euclid.smaller()) + 1 >= bit_count(largest);
    if (may_lead)
      euclid.get_fraction(candidate.num, candidate.den, euclid.smaller_side());
    if (mpz_srcptr quotient = euclid.step(); may_lead && mpz_cmp(quotient, largest) > 0) {
      mpz_set(largest, quotient);
      std::swap(f, candidate);
      found = true;
    }
  }
  return found;
}

} // namespace sunzi::rational

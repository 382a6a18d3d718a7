// Rational reconstruction. The mapper is in convert.cpp.
#include "api/boundary.hpp"
#include "kernels/rational/two_limbs.hpp"
#include "kernels/rational/vectors.hpp"

using namespace sunzi;
using rational::Fraction;

namespace {

// `balanced` holds the default.
rational::Bounds checked_bounds(mpz_srcptr m, mpz_srcptr num, mpz_srcptr den, Integer &balanced) {
  require_modulus(m);
  if (num == nullptr || den == nullptr) {
    mpz_sub_ui(balanced, m, 1);
    mpz_tdiv_q_2exp(balanced, balanced, 1);
    mpz_sqrt(balanced, balanced);
    if (num == den)
      return {balanced, balanced};
    (num == nullptr ? num : den) = balanced;
  }
  if (mpz_sgn(num) < 0 || mpz_sgn(den) < 0)
    fail(SUNZI_INVALID_ARGUMENT, "%s is negative", mpz_sgn(num) < 0 ? "max_num" : "max_den");
  const size_t bits = bit_count(num) + bit_count(den);
  bool unique = mpz_sgn(num) == 0 || mpz_sgn(den) == 0 || bits + 1 < bit_count(m);
  if (!unique && bits <= bit_count(m)) {
    Integer twice;
    set_product(twice, num, den, or_defaults(nullptr));
    mpz_mul_2exp(twice, twice, 1);
    unique = mpz_cmp(twice, m) < 0;
  }
  if (!unique)
    fail(SUNZI_INVALID_ARGUMENT, "the bounds allow several fractions: 2 max_num max_den must be below the modulus");
  return {num, den};
}

// u in [0, m).
mpz_srcptr reduced(mpz_srcptr u, mpz_srcptr m, Integer &place) {
  require_pointer(u, "u");
  if (mpz_sgn(u) >= 0 && mpz_cmp(u, m) < 0)
    return u;
  set_remainder(place, u, m, or_defaults(nullptr));
  return place;
}

// find(f, spare, options) says whether it found one. Having none is a common answer, and so costs no exception.
template <class Find> sunzi_status find_fraction(mpq_ptr q, const char *no_solution, const Find &find) {
  bool found = false;
  const sunzi_status status = computing_on(q, "q", [&] {
    Fraction f;
    Integer spare;
    found = find(f, spare, or_defaults(nullptr));
    if (found)
      f.move_to(q);
  });
  return status != SUNZI_OK || found ? status : sunzi_fail(SUNZI_NO_SOLUTION, no_solution);
}

constexpr const char *none_within_bounds = "no fraction within the bounds has that residue";

uint128 two_limbs_of(mpz_srcptr x) { return join_words(mpz_getlimbn(x, 1), mpz_getlimbn(x, 0)); }

// Whether the arguments are short, valid and reduced. Any others take the long way, which also names a fault.
bool fit_words(mpz_srcptr u, mpz_srcptr m, mpz_srcptr max_num, mpz_srcptr max_den) {
  const auto fits = [](mpz_srcptr x, size_t limbs) { return x != nullptr && mpz_sgn(x) >= 0 && mpz_size(x) <= limbs; };
  return fits(m, 2) && fits(u, 2) && two_limbs_of(u) < two_limbs_of(m) &&
         ((max_num == nullptr && max_den == nullptr) ||
          (fits(max_num, 1) && fits(max_den, 1) &&
           full_product(low_word(max_num), low_word(max_den)) <= (two_limbs_of(m) - 1) / 2));
}

void set_word(mpz_ptr x, Word magnitude, bool negative) {
  const IntegerSlot slot{room_in(x, 1), negative};
  *slot.limbs = magnitude;
  finish_integer(x, slot, 1);
}

sunzi_status find_in_words(mpq_ptr q, uint128 u, uint128 m, mpz_srcptr max_num, mpz_srcptr max_den) {
  [[maybe_unused]] const NearestRounding rounding;
  const Word bound = max_num != nullptr ? low_word(max_num) : rational::balanced_bound(m);
  const auto f = rational::find_word_fraction(u, m, bound, max_den != nullptr ? low_word(max_den) : bound);
  if (!f)
    return sunzi_fail(SUNZI_NO_SOLUTION, none_within_bounds);
  return guarded([&] {
    set_word(mpq_numref(q), f->num, f->negative);
    set_word(mpq_denref(q), f->den, false);
  });
}

} // namespace

sunzi_status sunzi_rational_reconstruct(mpq_ptr q, mpz_srcptr u, mpz_srcptr m, mpz_srcptr max_num, mpz_srcptr max_den) {
  if (q != nullptr && fit_words(u, m, max_num, max_den))
    return find_in_words(q, two_limbs_of(u), two_limbs_of(m), max_num, max_den);
  return find_fraction(q, none_within_bounds, [&](Fraction &f, Integer &spare, const sunzi_options &options) {
    Integer balanced;
    const rational::Bounds bounds = checked_bounds(m, max_num, max_den, balanced);
    return find_vector(f, reduced(u, m, spare), m, bounds, options) && cancel(f, balanced, options);
  });
}

sunzi_status sunzi_rational_reconstruct_tolerant(mpq_ptr q, mpz_ptr wrong, mpz_srcptr u, mpz_srcptr m,
                                                 mpz_srcptr max_num, mpz_srcptr max_den) {
  return find_fraction(q, none_within_bounds, [&](Fraction &f, Integer &spare, const sunzi_options &options) {
    require_pointer(wrong, "wrong");
    Integer balanced;
    const rational::Bounds bounds = checked_bounds(m, max_num, max_den, balanced);
    if (!find_vector(f, reduced(u, m, spare), m, bounds, options))
      return false;
    cancel(f, spare, options);
    mpz_swap(wrong, spare);
    return true;
  });
}

sunzi_status sunzi_rational_reconstruct_unbounded(mpq_ptr q, mpz_srcptr u, mpz_srcptr m, size_t margin_bits) {
  return find_fraction(q, "no fraction with that residue leaves the margin",
                       [&](Fraction &f, Integer &spare, const sunzi_options &options) {
                         require_modulus(m);
                         return find_before_largest_quotient(f, reduced(u, m, spare), m, margin_bits, options) &&
                                cancel(f, spare, options);
                       });
}

sunzi_status sunzi_rational_reconstruct_vector(mpq_ptr qs, mpz_srcptr us, size_t n, mpz_srcptr m, mpz_srcptr max_num,
                                               mpz_srcptr max_den) {
  return computing([&] {
    require_array(qs, "qs", n, sizeof(mpq_t) / 8);
    require_array(us, "us", n, sizeof(mpz_t) / 8);
    Integer balanced;
    const rational::Bounds bounds = checked_bounds(m, max_num, max_den, balanced);
    std::vector<Fraction> fs(n);
    if (const size_t k = rational::VectorReconstruction(m, or_defaults(nullptr)).within(fs, us, bounds); k != n)
      fail_at({k}, SUNZI_NO_SOLUTION, "no fraction within the bounds has the residue of entry %zu", k);
    for (size_t k = 0; k < n; ++k)
      fs[k].move_to(qs + k);
  });
}

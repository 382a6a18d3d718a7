// GMP's functions on our kernels. A call outside a function's contract is refused, so that it does whatever it did.
#include "costs/crossovers.hpp"
#include "kernels/mul/division.hpp"
#include "kernels/mul/product.hpp"
#include "kernels/radix/decimal.hpp"
#include "preload/back/attempt.hpp"

#include <algorithm>

namespace sunzi::preload {
namespace {

// Well within the limits of the kernels.
constexpr mp_size_t most_taken_limbs = mp_size_t{1} << 29;

bool is_length(mp_size_t n) { return n >= 1 && n <= most_taken_limbs; }
Limbs limbs_at(mp_srcptr x, mp_size_t n) { return {x, static_cast<size_t>(n)}; }
bool is_shared(mp_size_t limbs) { return static_cast<size_t>(limbs) >= costs::tuned().threads_from_limbs; }

bool are_apart(Limbs x, Limbs y) {
  return !std::less{}(x.data, y.data + y.size) || !std::less{}(y.data, x.data + x.size);
}

// r gets min(rn, an + bn) limbs. It is 0 only if an operand is; other multiples of B^rn - 1 give B^rn - 1.
bool take_wrapping_product(mp_limb_t &top, const Flint &flint, mp_ptr r, mp_size_t rn, mp_srcptr a, mp_size_t an,
                           mp_srcptr b, mp_size_t bn, mp_ptr /*scratch*/) {
  if (an + bn <= rn)
    return take_product(top, flint, r, a, an, b, bn);
  const Limbs x = limbs_at(a, an), y = limbs_at(b, bn), product = limbs_at(r, rn);
  if (!is_length(rn) || bn < 1 || bn > an || an > rn || !are_apart(product, x) || !are_apart(product, y))
    return false;
  return attempt(is_shared(rn), [&](const sunzi_options &options) {
    multiply_cyclic(r, 64 * product.size, x.trimmed(), y.trimmed(), options);
    if (product.trimmed().size == 0 && x.trimmed().size != 0 && y.trimmed().size != 0)
      std::fill_n(r, rn, ~mp_limb_t{0});
  });
}

// r may be the dividend, so it is written last.
bool take_division(mp_limb_t &, const Flint &, mp_ptr q, mp_ptr r, mp_size_t fraction_limbs, mp_srcptr u, mp_size_t un,
                   mp_srcptr d, mp_size_t dn) {
  const Limbs dividend = limbs_at(u, un), divisor = limbs_at(d, dn), quotient = limbs_at(q, un - dn + 1);
  if (fraction_limbs != 0 || !is_length(un) || dn < 1 || dn > un || d[dn - 1] == 0 || !are_apart(quotient, dividend) ||
      !are_apart(quotient, divisor) || !are_apart(quotient, limbs_at(r, dn)))
    return false;
  if (2 * quotient.size < divisor.size && quotient.size > costs::most_taken_short_quotient_limbs() &&
      !host_settings.eager)
    return false;
  return attempt(is_shared(un), [&](const sunzi_options &options) {
    Scratch remainder(divisor.size);
    divide(q, remainder.data(), dividend, divisor, options);
    std::copy_n(remainder.data(), dn, r);
  });
}

// GMP's digits are values, not characters.
bool take_to_decimal(mp_limb_t &count, const Flint &, unsigned char *digits, int /*base*/, mp_ptr x, mp_size_t n) {
  return is_length(n) && x[n - 1] != 0 && attempt(is_shared(n), [&](const sunzi_options &options) {
           char *text = reinterpret_cast<char *>(digits), *end = radix::to_decimal(text, limbs_at(x, n), options);
           std::for_each(text, end, [](char &digit) { digit -= '0'; });
           count = static_cast<mp_limb_t>(end - text);
         });
}

// After leading zeros, the length that GMP returns depends on its method.
bool take_from_decimal(mp_limb_t &size, const Flint &, mp_ptr r, const unsigned char *digits, size_t count,
                       int /*base*/) {
  const auto limbs = static_cast<mp_size_t>(count / 19 + 1);
  if (!is_length(limbs) || *digits == 0 || std::ranges::max(std::span(digits, count)) > 9)
    return false;
  return attempt(is_shared(limbs), [&](const sunzi_options &options) {
    Scratch room(count / 8 + 1);
    char *text = reinterpret_cast<char *>(room.data());
    std::transform(digits, digits + count, text, [](unsigned char digit) { return static_cast<char>('0' + digit); });
    const LimbVector x = radix::from_decimal({text, count}, options);
    size = trimmed(x).size;
    std::copy_n(x.data(), size, r);
  });
}

} // namespace

bool take_product(mp_limb_t &top, const Flint &, mp_ptr r, mp_srcptr a, mp_size_t an, mp_srcptr b, mp_size_t bn) {
  const Limbs x = limbs_at(a, an), y = limbs_at(b, bn), product = limbs_at(r, an + bn);
  return is_length(an) && is_length(bn) && are_apart(product, x) && are_apart(product, y) &&
         attempt(is_shared(an + bn), [&](const sunzi_options &options) {
           multiply(r, x, y, options);
           top = r[an + bn - 1];
         });
}

void offer_gmp(Offers &offers) {
  const size_t product = unless_eager(costs::least_taken_product_limbs()),
               square = unless_eager(costs::least_taken_square_limbs()),
               wrapping = unless_eager(costs::least_taken_wrapping_limbs());
  offers.mul = {product, take_product};
  offers.mul_n = {product, [](mp_limb_t &top, const Flint &flint, mp_ptr r, mp_srcptr a, mp_srcptr b, mp_size_t n) {
                    return take_product(top, flint, r, a, n, b, n);
                  }};
  offers.sqr = {square, [](mp_limb_t &top, const Flint &flint, mp_ptr r, mp_srcptr a, mp_size_t n) {
                  return take_product(top, flint, r, a, n, a, n);
                }};
  offers.mulmod_bnm1 = {wrapping, take_wrapping_product};
  offers.sqrmod_bnm1 = {wrapping,
                        [](mp_limb_t &top, const Flint &flint, mp_ptr r, mp_size_t rn, mp_srcptr a, mp_size_t n,
                           mp_ptr scratch) { return take_wrapping_product(top, flint, r, rn, a, n, a, n, scratch); }};
  offers.tdiv_qr = {unless_eager(costs::least_taken_division_limbs()), take_division};
  // For the shortest, our own function would ask GMP's, which would come back here.
  offers.get_str = {
      greater(unless_eager(costs::least_taken_written_limbs()), costs::tuned().most_gmp_written_limbs + 1),
      take_to_decimal};
  offers.set_str = {unless_eager(19 * costs::least_taken_read_limbs()), take_from_decimal};
}

} // namespace sunzi::preload

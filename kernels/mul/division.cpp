// GMP divides short numbers. Longer ones take a reciprocal, whose products are cyclic wherever part of a result is
// known.
#include "kernels/mul/division.hpp"

#include "costs/crossovers.hpp"
#include "kernels/mul/product.hpp"
#include "support/scratch.hpp"

#include <algorithm>

namespace sunzi {
namespace {

// GMP takes its temporaries from the heap once they are much longer than this.
constexpr size_t gmp_step_limbs = 2000;

// In steps from the top. u.size >= d.size.
void divide_by_gmp(mp_limb_t *q, mp_limb_t *r, Limbs u, Limbs d) {
  size_t rest = u.size - lesser(u.size, d.size + gmp_step_limbs);
  Scratch scratch(u.size - rest + 1 + (rest != 0 ? gmp_step_limbs : 0));
  mp_limb_t *quotient = scratch.data(), *window = quotient + (u.size - rest - d.size + 1);
  mpn_tdiv_qr(q != nullptr ? q + rest : quotient, r, 0, u.data + rest, mp_size(u.size - rest), d.data, mp_size(d.size));
  while (rest != 0) {
    const size_t taken = lesser(rest, gmp_step_limbs);
    rest -= taken;
    std::copy_n(r, d.size, std::copy_n(u.data + rest, taken, window));
    mpn_tdiv_qr(quotient, r, 0, window, mp_size(taken + d.size), d.data, mp_size(d.size));
    if (q != nullptr)
      std::copy_n(quotient, taken, q + rest);
  }
}

// r gets x.size + 1 limbs.
void shift_up(mp_limb_t *r, Limbs x, unsigned bits) {
  if (bits == 0)
    copy_limbs(r, x.size + 1, x);
  else
    r[x.size] = mpn_lshift(r, x.data, mp_size(x.size), bits);
}

} // namespace

// With h = n - l > n/2, the top h limbs of d give y, short of B^(n+h) / d by less than 6 once 4 is taken off. So
// e = B^(n+h) - dy lies in (0, 6B^n), and a product modulo B^m - 1 gives it. Then y B^l + ye / B^2h is short of
// B^2n / d by less than 72/B. Dropping l limbs of e costs less than 2/B more, and the floor less than 1.
void reciprocal(mp_limb_t *x, Limbs d, const sunzi_options &options) {
  const size_t n = d.size, l = (n - 1) / 2, h = n - l;
  if (n < costs::least_newton_limbs) {
    mp_limb_t ones[2 * costs::least_newton_limbs], remainder[costs::least_newton_limbs];
    std::fill_n(ones, 2 * n, ~mp_limb_t{0});
    return mpn_tdiv_qr(x, remainder, 0, ones, mp_size(2 * n), d.data, mp_size(n));
  }
  mp_limb_t *y = x + l;
  reciprocal(y, d.part(l), options);
  mpn_sub_1(y, y, mp_size(h + 1), 4);

  Factor by_y = Factor::of_at_least(2 * h + 2, {y, h + 1}, n, options);
  const size_t m = by_y.limbs();
  Scratch scratch(by_y.spectrum_words() + m + 2 * h + 2);
  mp_limb_t *e = scratch.data() + by_y.spectrum_words(), *step = e + m;
  by_y.cache(scratch.data());

  by_y.multiply(e, {0, m}, d);
  const size_t top = (n + h) % m;
  mpn_com(e, e, mp_size(m));
  if (mpn_add_1(e + top, e + top, mp_size(m - top), 1) != 0)
    mpn_add_1(e, e, mp_size(m), 1);

  by_y.multiply(step, {0, 2 * h + 2}, {e + l, h + 1});
  std::fill_n(x, l, 0);
  add_limbs(x, n + 1, Limbs{step, 2 * h + 2}.part(2 * h - l));
}

// The top limbs of d have a reciprocal that is less than 4 above that of all.
Divider::Divider(Limbs d, const sunzi_options &options, size_t most_block_limbs)
    : n_(d.size), block_(lesser(most_block_limbs, n_)), inverted_(lesser(block_ + 1, n_)),
      shift_(64 - bit_length(d.data[n_ - 1])), normal_(n_ + 1), reciprocal_(inverted_ + 1),
      by_normal_(Factor::of_at_least(n_ + 1, {normal_.data(), n_}, block_, options)) {
  shift_up(normal_.data(), d, shift_);
  reciprocal(reciprocal_.data(), {normal_.data() + n_ - inverted_, inverted_}, options);
  if (inverted_ < n_)
    mpn_sub_1(reciprocal_.data(), reciprocal_.data(), mp_size(inverted_ + 1), 4);
  sunzi_options rest = options;
  if (const size_t bytes = Buffer::bytes(by_normal_.spectrum_words()); bytes <= rest.memory_budget_bytes) {
    by_normal_.cache(spectrum_.emplace(by_normal_.spectrum_words()).data());
    rest.memory_budget_bytes -= bytes;
  }
  by_reciprocal_.emplace(Limbs{reciprocal_.data(), inverted_ + 1}, block_ + 1, rest);
}

// u has n + count limbs and is below B^count times the divisor; its low n limbs become the remainder. The estimate is
// short by at most 3: under 2 from the reciprocal, or 6/B from a shorter one, and under 1 + 2/B from dropped limbs. So
// the remainder that it leaves is below B^(n+1) - 1, and a cyclic product gives it.
void Divider::divide_block(mp_limb_t *q, size_t count, mp_limb_t *u, mp_limb_t *scratch) const {
  const size_t m = by_normal_.limbs();
  by_reciprocal_->multiply(scratch, {u + n_ - 1, count + 1}); // NOLINT(bugprone-unchecked-optional-access)
  copy_limbs(q, count, {scratch + inverted_ + 1, count});

  mp_limb_t *r = scratch;
  if (count < costs::least_transformed_quotient_limbs) {
    mp_limb_t *product = scratch + m;
    multiply_by_gmp(product, {normal_.data(), n_}, {q, count});
    fold_cyclic(r, 64 * m, {product, n_ + count});
  } else {
    by_normal_.multiply(r, {0, m}, {q, count});
  }
  negate_cyclic(r, 64 * m);
  add_cyclic(r, 64 * m, {u, n_ + count});
  while (mpn_cmp(r, normal_.data(), mp_size(n_ + 1)) >= 0) {
    mpn_sub_n(r, r, normal_.data(), mp_size(n_ + 1));
    mpn_add_1(q, q, mp_size(count), 1);
  }
  copy_limbs(u, n_, {r, n_});
}

void Divider::divide(mp_limb_t *q, mp_limb_t *r, Limbs u) const {
  if (u.size < n_)
    return copy_limbs(r, n_, u);
  Scratch scratch(u.size + 1 + n_ + by_normal_.limbs() + n_ + costs::least_transformed_quotient_limbs);
  mp_limb_t *rest = scratch.data(), *unwanted = rest + u.size + 1;
  shift_up(rest, u, shift_);
  // The top n limbs are below the divisor, since its top bit is set and they lack theirs.
  for (size_t left = u.size + 1 - n_; left != 0;) {
    const size_t count = left % block_ != 0 ? left % block_ : block_;
    left -= count;
    divide_block(q != nullptr ? q + left : unwanted, count, rest + left, unwanted + n_);
  }
  extract_limbs(r, n_, {rest, n_}, shift_);
}

// Dropping low limbs of both, so that the divisor keeps one more than the quotient has, raises the quotient by 1 at
// most and never lowers it.
void divide(mp_limb_t *q, mp_limb_t *r, Limbs u, Limbs d, const sunzi_options &options) {
  if (u.size < d.size)
    return copy_limbs(r, d.size, u);
  const size_t count = u.size - d.size + 1, dropped = d.size - lesser(d.size, count + 1);
  if (d.size < costs::least_newton_limbs ||
      (d.size <= gmp_step_limbs && lesser(count, d.size) < costs::least_inverted_limbs()))
    return divide_by_gmp(q, r, u, d);
  if (costs::short_quotient_part * count >= d.size)
    return Divider(d, options, ceil_div(count, costs::quotient_blocks(count, d.size))).divide(q, r, u);
  Scratch scratch(u.size + 1 + count);
  mp_limb_t *rest = scratch.data();
  q = q == nullptr ? rest + u.size + 1 : q;
  divide(q, rest, u.part(dropped), d.part(dropped), options);
  multiply(rest, d, {q, count}, options);
  if (rest[u.size] != 0 || mpn_cmp(rest, u.data, mp_size(u.size)) > 0) {
    mpn_sub_1(q, q, mp_size(count), 1);
    mpn_sub_n(rest, rest, d.data, mp_size(d.size));
  }
  mpn_sub_n(r, u.data, rest, mp_size(d.size));
}

// As in divide, the quotient of the top limbs is right or one too large.
void take_off_multiple(mp_limb_t *u, size_t size, Limbs d) {
  const size_t n = d.size, dropped = n - lesser(n, 4);
  size = lesser(size, n + 2);
  mp_limb_t q[3] = {}, rest[4];
  mpn_tdiv_qr(q, rest, 0, u + dropped, mp_size(size - dropped), d.data + dropped, mp_size(n - dropped));
  // The result is above -d and below d, so n + 1 limbs give it with its sign.
  u[n] -= mpn_submul_1(u, d.data, mp_size(n), q[0]);
  mpn_submul_1(u + 1, d.data, mp_size(n), q[1]);
  if (u[n] != 0)
    mpn_add_n(u, u, d.data, mp_size(n));
}

// With d shifted until its top bit is set, and x as far, the result is below 2 B^(h-1). The top h limbs of d give its
// reciprocal to a relative error of 4/B^h.
void fraction_of(mp_limb_t *y, size_t size, Limbs x, Limbs d, const sunzi_options &options) {
  if (x.size == 0)
    return copy_limbs(y, size, x);
  if (x.size > 2 * d.size) {
    Scratch remainder(d.size);
    divide(nullptr, remainder.data(), x, d, options);
    return fraction_of(y, size, {remainder.data(), d.size}, d, options);
  }
  const size_t h = x.size + size - d.size + 2, padding = h - lesser(h, d.size);
  const unsigned shift = 64 - bit_length(d.data[d.size - 1]);
  Buffer inverse(h + 1);
  {
    Scratch normal(h + 2);
    std::fill_n(normal.data(), padding + 1, 0);
    shift_up(normal.data() + (h < d.size ? 0 : padding + 1), d.part(d.size - lesser(h + 1, d.size)), shift);
    reciprocal(inverse.data(), {normal.data() + 1, h}, options);
  }
  if (h >= costs::least_lean_limbs)
    Scratch::release();
  Scratch scratch(x.size + 1 + x.size + h + 2);
  mp_limb_t *shifted = scratch.data(), *product = shifted + x.size + 1;
  shift_up(shifted, x, shift);
  multiply(product, {shifted, x.size + 1}, {inverse.data(), h + 1}, options);
  copy_limbs(y, size, Limbs{product, x.size + h + 2}.part(x.size + 2));
}

} // namespace sunzi

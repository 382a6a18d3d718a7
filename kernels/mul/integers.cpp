// Our results go through scratch, so an output may be an operand.
#include "kernels/mul/integers.hpp"

#include "costs/crossovers.hpp"
#include "kernels/mul/product.hpp"
#include "support/scratch.hpp"

namespace sunzi {
namespace {

// r = x mod m, where divide(remainder) does that for the magnitude of x.
template <class Divide> void set_signed_remainder(mpz_ptr r, mpz_srcptr x, mpz_srcptr m, const Divide &divide) {
  const size_t size = mpz_size(m);
  Scratch remainder(size);
  divide(remainder.data());
  if (mpz_sgn(x) < 0 && trimmed_size(remainder.data(), size) != 0)
    mpn_sub_n(remainder.data(), mpz_limbs_read(m), remainder.data(), mp_size(size));
  assign(r, {remainder.data(), size});
}

} // namespace

void set_product(mpz_ptr r, mpz_srcptr a, mpz_srcptr b, const sunzi_options &options) {
  if (lesser(mpz_size(a), mpz_size(b)) <= costs::tuned().most_gmp_product_limbs)
    return mpz_mul(r, a, b);
  const size_t size = mpz_size(a) + mpz_size(b);
  const bool negative = mpz_sgn(a) != mpz_sgn(b);
  Scratch product(size);
  multiply(product.data(), magnitude(a), magnitude(b), options);
  assign(r, {product.data(), size});
  if (negative)
    mpz_neg(r, r);
}

void set_quotient(mpz_ptr q, mpz_ptr r, mpz_srcptr x, mpz_srcptr d, const sunzi_options &options) {
  if (mpz_size(x) <= mpz_size(d) + costs::most_gmp_quotient_limbs)
    return mpz_tdiv_qr(q, r, x, d);
  const size_t size = mpz_size(d);
  Scratch results(mpz_size(x) + 1);
  divide(results.data() + size, results.data(), magnitude(x), magnitude(d), options);
  assign(r, {results.data(), size});
  assign(q, {results.data() + size, mpz_size(x) + 1 - size});
}

void set_remainder(mpz_ptr r, mpz_srcptr x, mpz_srcptr m, const sunzi_options &options) {
  if (mpz_size(x) <= mpz_size(m) + costs::most_gmp_quotient_limbs)
    return mpz_mod(r, x, m);
  set_signed_remainder(r, x, m, [&](mp_limb_t *out) { divide(nullptr, out, magnitude(x), magnitude(m), options); });
}

FixedModulus::FixedModulus(mpz_srcptr m, const sunzi_options &options) : m_(m) {
  if (mpz_size(m) > costs::tuned().most_gmp_divisor_limbs)
    divider_ = std::make_unique<Divider>(magnitude(m), options);
}

void FixedModulus::reduce(mpz_ptr r, mpz_srcptr x) const {
  if (!divider_ || mpz_size(x) < mpz_size(m_) + costs::least_transformed_quotient_limbs)
    return mpz_mod(r, x, m_);
  set_signed_remainder(r, x, m_, [&](mp_limb_t *out) { divider_->divide(nullptr, out, magnitude(x)); });
}

void FixedModulus::divide(mpz_ptr q, mpz_ptr r, mpz_srcptr x) const {
  const size_t size = mpz_size(m_), length = mpz_size(x);
  if (!divider_ || length < size + costs::least_transformed_quotient_limbs)
    return mpz_fdiv_qr(q, r, x, m_);
  const bool negative = mpz_sgn(x) < 0;
  Scratch quotient(length + 1 - size);
  set_signed_remainder(r, x, m_, [&](mp_limb_t *out) { divider_->divide(quotient.data(), out, magnitude(x)); });
  assign(q, {quotient.data(), length + 1 - size});
  if (negative)
    mpz_sgn(r) == 0 ? mpz_neg(q, q) : mpz_com(q, q);
}

} // namespace sunzi

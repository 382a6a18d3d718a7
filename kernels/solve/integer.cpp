#include "kernels/solve/integer.hpp"

#include "kernels/mul/division.hpp"
#include "kernels/mul/product.hpp"
#include "support/scratch.hpp"

namespace sunzi {
namespace {

constexpr size_t most_gmp_limbs = 100;

} // namespace

Integer::Integer(Limbs x) : Integer() { assign(value_, x); }

void assign(mpz_ptr r, Limbs x) {
  mpz_t view;
  const mp_limb_t zero = 0;
  mpz_set(r, mpz_roinit_n(view, x.size != 0 ? x.data : &zero, mp_size(x.size)));
}

void set_product(mpz_ptr r, mpz_srcptr a, mpz_srcptr b, const sunzi_options &options) {
  if (lesser(mpz_size(a), mpz_size(b)) <= most_gmp_limbs)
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
  if (mpz_size(x) <= mpz_size(d) + most_gmp_limbs)
    return mpz_tdiv_qr(q, r, x, d);
  const size_t size = mpz_size(d);
  Scratch results(mpz_size(x) + 1);
  divide(results.data() + size, results.data(), magnitude(x), magnitude(d), options);
  assign(r, {results.data(), size});
  assign(q, {results.data() + size, mpz_size(x) + 1 - size});
}

void set_remainder(mpz_ptr r, mpz_srcptr x, mpz_srcptr m, const sunzi_options &options) {
  if (mpz_size(x) <= mpz_size(m) + most_gmp_limbs)
    return mpz_mod(r, x, m);
  const size_t size = mpz_size(m);
  Scratch remainder(size);
  divide(nullptr, remainder.data(), magnitude(x), magnitude(m), options);
  if (mpz_sgn(x) < 0 && trimmed_size(remainder.data(), size) != 0)
    mpn_sub_n(remainder.data(), mpz_limbs_read(m), remainder.data(), mp_size(size));
  assign(r, {remainder.data(), size});
}

} // namespace sunzi

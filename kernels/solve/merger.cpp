// The merger for moduli of any size: one gcd, then two remainders and two products for each entry.
#include "kernels/solve/merger.hpp"

#include "kernels/rational/euclid.hpp"

namespace sunzi {

Merger::Merger(mpz_srcptr product, mpz_srcptr m, const sunzi_options &options)
    : product_(product), m_(m), options_(options), modulo_m_(m, options) {
  modulo_m_.reduce(step_, product);
  rational::set_gcd_and_inverse(gcd_, inverse_, step_, m, options);
}

// The inverse times A is g modulo m, so its product with r - a is g t.
bool Merger::merge(mpz_ptr x, mpz_srcptr a, mpz_srcptr r) {
  mpz_sub(step_, r, a);
  modulo_m_.reduce(step_, step_);
  if (!is_coprime() && mpz_divisible_p(step_, gcd_) == 0)
    return false;
  set_product(step_, step_, inverse_, options_);
  modulo_m_.reduce(step_, step_);
  if (!is_coprime())
    mpz_divexact(step_, step_, gcd_);
  set_product(step_, step_, product_, options_);
  mpz_add(x, a, step_);
  return true;
}

void Merger::get_modulus(mpz_ptr lcm) {
  mpz_divexact(step_, m_, gcd_);
  set_product(lcm, product_, step_, options_);
}

} // namespace sunzi

// The product of many integers, and the prepared divisor.
#include "kernels/mul/integers.hpp"

#include "api/boundary.hpp"
#include "kernels/binary_tree/long_product.hpp"

using namespace sunzi;

struct sunzi_divisor {
  sunzi_divisor(mpz_srcptr d, const sunzi_options &options) : copy(magnitude(d)), fixed(copy, options) {}

  Integer copy;
  FixedModulus fixed;
};

sunzi_status sunzi_product(mpz_ptr r, mpz_srcptr xs, size_t count, const sunzi_options *options) {
  return computing_on(r, "r", [&] {
    require_array(xs, "xs", count, sizeof(mpz_t) / 8);
    size_t limbs = 0;
    int sign = 1;
    for (size_t i = 0; i < count; ++i) {
      limbs += mpz_size(xs + i);
      sign *= mpz_sgn(xs + i);
    }
    if (limbs > 2 * most_modulus_limbs)
      fail(SUNZI_TOO_LARGE, "the factors have %zu limbs together, more than the limit of %zu", limbs,
           2 * most_modulus_limbs);
    if (sign == 0 || count == 0)
      return mpz_set_si(r, sign);
    std::vector<Limbs> items(count);
    for (size_t i = 0; i < count; ++i)
      items[i] = magnitude(xs + i);
    const LimbVector product = product_of(items, or_defaults(options));
    mpz_set(r, AsMpz(IntegerView{product.data(), product.size(), sign < 0}));
  });
}

sunzi_status sunzi_divisor_create(sunzi_divisor **out, mpz_srcptr d, const sunzi_options *options) {
  return creating(out, [&] {
    require_modulus(d, "the divisor");
    return new sunzi_divisor(d, or_defaults(options));
  });
}

void sunzi_divisor_destroy(sunzi_divisor *divisor) { delete divisor; }

sunzi_status sunzi_divide(mpz_ptr q, mpz_ptr r, mpz_srcptr x, const sunzi_divisor *divisor) {
  return computing_on(divisor, "divisor", [&] {
    require_pointer(x, "x");
    if (q == r && q != nullptr)
      fail(SUNZI_INVALID_ARGUMENT, "q and r are the same integer");
    Integer unwanted;
    mpz_ptr rest = r != nullptr ? r : static_cast<mpz_ptr>(unwanted);
    q != nullptr ? divisor->fixed.divide(q, rest, x) : divisor->fixed.reduce(rest, x);
  });
}

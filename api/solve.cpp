// The one-shot calls, for moduli of any size.
#include "kernels/solve/solve.hpp"

#include "api/boundary.hpp"

using namespace sunzi;

sunzi_status sunzi_remainders(mpz_ptr rs, mpz_srcptr x, mpz_srcptr moduli, size_t count, const sunzi_options *options) {
  return computing_on(x, "x", [&] {
    if (count != 0)
      require_pointer(rs, "rs");
    require_moduli(moduli, count);
    remainders(rs, x, moduli, count, or_defaults(options));
  });
}

sunzi_status sunzi_solve(mpz_ptr x, mpz_ptr lcm, mpz_srcptr residues, mpz_srcptr moduli, size_t count,
                         sunzi_range range, const sunzi_options *options) {
  return computing_on(x, "x", [&] {
    if (x == lcm)
      fail(SUNZI_INVALID_ARGUMENT, "x and lcm are the same integer");
    if (count != 0)
      require_pointer(residues, "residues");
    require_range(range);
    require_moduli(moduli, count);
    solve(x, lcm, residues, moduli, count, range, or_defaults(options));
  });
}

// Base extension.
#include "kernels/extension/extension.hpp"

#include "api/layout.hpp"

using namespace sunzi;

struct sunzi_extension : BaseExtension {
  using BaseExtension::BaseExtension;
};

sunzi_status sunzi_extension_create(sunzi_extension **out, const uint64_t *moduli, size_t count, mpz_srcptr numerator,
                                    mpz_srcptr denominator, const sunzi_basis *from) {
  return creating(out, [&] {
    require_pointer(from, "from");
    require_count(count);
    require_array(moduli, "moduli", count, 1);
    if (const uint64_t *zero = std::find(moduli, moduli + count, 0U); zero != moduli + count)
      fail(SUNZI_INVALID_ARGUMENT, "modulus %td is 0", zero - moduli);
    if (denominator != nullptr)
      require_modulus(denominator, "the denominator");
    const AsMpz one(1);
    return new sunzi_extension(*from, {moduli, moduli + count}, numerator != nullptr ? numerator : one,
                               denominator != nullptr ? denominator : one);
  });
}

void sunzi_extension_destroy(sunzi_extension *extension) { delete extension; }

sunzi_status sunzi_extend(void *out, sunzi_layout out_layout, const void *residues, sunzi_layout layout, size_t n,
                          sunzi_range range, const sunzi_extension *extension) {
  return computing_on(extension, "extension", [&] {
    const Residues to = require_layout(out, out_layout, n, extension->targets(), "out");
    const Residues from = require_layout(residues, layout, n, extension->from().moduli());
    require_range(range);
    extension->extend(to, from, n, range);
  });
}

#include "kernels/dense/cofactors.hpp"

namespace sunzi {

void write_cofactor(mp_limb_t *out, const Leaf &leaf, const Packing &packing, size_t term) {
  const auto limbs = static_cast<mp_size_t>(leaf.limbs);
  if (term < packing.words()) {
    mpn_divexact_1(out, leaf.product, limbs, packing.moduli()[term]);
    out[limbs] = 0;
  } else {
    out[limbs] = -mpn_neg(out, leaf.product, limbs);
  }
}

} // namespace sunzi

// The long factors of reconstruction. With t_w the weighted residue modulo word w, and q the integer part of the sum
// of t_w / w, the result is the sum of t_w (P/w), plus q (-P). So q is one more term, after the words.
#pragma once

#include "kernels/dense/packing.hpp"

namespace sunzi {

// Writes the long factor of a term to leaf.limbs + 1 limbs, in two's complement.
void write_cofactor(mp_limb_t *out, const Leaf &leaf, const Packing &packing, size_t term);

} // namespace sunzi

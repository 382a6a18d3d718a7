// One more modulus for a caller's vector, in place.
#pragma once

#include "kernels/residues.hpp"

namespace sunzi {

// The n integers are known modulo `modulus`, and the image has one modulus. Returns how many changed. A failure changes
// none.
size_t join_modulus(mpz_ptr xs, mpz_srcptr modulus, const Residues &image, size_t n, sunzi_range range);

} // namespace sunzi

// Euclid's algorithm, some sixty bits for each pass over the numbers.
//
// Every reduction here has (a, b) = M (a', b'), where M has determinant 1 and no negative entry, and a', b' > 0. Such a
// pair always lies on the path of the subtractive algorithm, so nothing has to be taken back. If the top n bits of a
// pair reduce to numbers of at least 2^s with 2s > n, then M's entries are below 2^(s - 1). So M reduces the whole
// pair too, to numbers above 2^(s - 1) units of those bits. After Möller, "On Schönhage's algorithm and subquadratic
// integer gcd computation".
#pragma once

#include "support/limbs.hpp"

#include <span>

namespace sunzi::rational {

// Two numbers of `size` limbs, with leading zeros if need be. Each has room for as many as it will reach, and one more.
struct LimbPair {
  mp_limb_t *x[2];
  size_t size;
};

// Steps stop short of a remainder below 2^floor_bits, or of a quotient that may reach 2^quotient_bits.
struct Stop {
  size_t floor_bits, quotient_bits = SIZE_MAX;
};

// Reduces the pair as far as its top limbs tell, and multiplies each row by M. It may stop before it must.
void lehmer_reduce(LimbPair &pair, std::span<LimbPair> rows, const Stop &stop);

// One step of the larger number by the smaller, which is not zero, and the same on the row. Returns the side that
// changed. The scratch has twice the limbs of the pair and the row together.
size_t divide_pair(LimbPair &pair, LimbPair &row, mp_limb_t *scratch);

} // namespace sunzi::rational

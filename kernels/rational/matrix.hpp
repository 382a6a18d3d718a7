// The products by a half-gcd's matrix.
#pragma once

#include "kernels/rational/euclid.hpp"

namespace sunzi::rational {

using Matrix = std::array<Pair, 2>;

// pair = M^-1 pair, which may come out negative, and row = row M for each row. No input is negative.
void apply_matrix(Pair &pair, std::span<Pair> rows, const Matrix &m, const sunzi_options &options);

} // namespace sunzi::rational

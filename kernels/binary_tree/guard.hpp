// The precision of product trees and planned trees. Lane trees rest on the same idea, with guards of their own. B is
// 2^64.
//
// Going down, a node with product P holds y = x/P mod 1, with an error that counts modulo 1 too. Call P times that
// error its drift. A child's y is its parent's times P/P_child, so it inherits the drift unchanged, and adds that of
// its own rounding: u units in the last place add less than u 2^-guard. Modulus m gives round(y m) mod m, which is x
// mod m so long as the drift is below 1/2.
//
// Going up, a node holds the sum of r_i w_i P/m_i, where r_i < B and w_i <= m_i. That is below 2^94 P.
#pragma once

#include "support/limbs.hpp"

namespace sunzi {

constexpr size_t most_tree_moduli = size_t{1} << 30;

// Above the leaves. A path has fewer than 2^8 nodes, each off by fewer than 2^8 units, so it drifts by under 2^-80.
constexpr size_t guard_bits = 96;

// Of the fraction or the sum at a node whose product is below 2^bits.
constexpr size_t value_limbs(size_t bits) { return limbs_for(bits + guard_bits); }

// Within a leaf, in 52-bit digits. A child is short by less than 2 units more than its sibling has digits, and the
// siblings along a path hold fewer than most_leaf_moduli words together. Cutting the leaf's own y loses one unit.
constexpr size_t most_leaf_depth = 10, most_leaf_moduli = size_t{1} << most_leaf_depth, leaf_guard_bits = 12;
static_assert(64 * most_leaf_moduli / 52 + 3 * most_leaf_depth + 2 < size_t{1} << (leaf_guard_bits - 1));

} // namespace sunzi

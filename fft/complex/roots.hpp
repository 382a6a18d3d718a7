// The roots of unity that the complex transforms multiply by.
//
// A transform takes a polynomial down a binary tree of factors. Node n, X^h - r^2, splits into node 2n, X^(h/2) - r,
// and node 2n + 1, X^(h/2) + r. Its r does not depend on h. There are two such trees:
//
//   complex   Node 0 is X^h - 1, so node 1 is X^h + 1, and node 2 is X^h - i.
//   real      Node 1 is X^h - i. A real polynomial modulo X^(2h) + 1 needs no more, since its residue modulo X^h + i is
//             the conjugate. Node 0 is X^(2h) - 1 on real coefficients; it splits into itself and node 1.
#pragma once

#include "support/word.hpp"

namespace sunzi::complex {

// A stored root is within the first of the true one, and both its parts are multiples of 2^-63. A derived one is within
// the second.
constexpr double root_error = 0.73 * 0x1p-53, derived_root_error = 0.8 * 0x1p-53;

// For two levels at once, a node has s, s^2 and s^3, where s^2 is its r, and s that of node 2n. A vector can load the
// same part for neighbouring nodes.
struct RootGroup {
  static constexpr size_t nodes = 8;
  double part[3][2][nodes]; // by power, then real and imaginary
};

template <size_t Nodes> struct alignas(64) RootTable {
  RootGroup groups[Nodes / RootGroup::nodes];
};

constexpr size_t real_tree_nodes = 512, tabled_nodes = 1024, complex_tree_nodes = 512 * tabled_nodes;

extern const RootTable<real_tree_nodes> real_tree;
extern const RootTable<tabled_nodes> complex_tree;

// Node n of the real tree, from 1 on, in the complex one.
SUNZI_INLINE constexpr size_t complex_node(size_t n) { return n + (size_t{1} << (bit_length(n) - 1)); }

// Later nodes are derived. A root of node k * tabled_nodes + j is that of node j, times 1 + e for a nudge e that
// depends on k, and is below 2^-7. With the stored root w and the rest that its rounding dropped, it is
// w + (rest + w e). The inner sum is off by under 2^-57, so the last rounding is nearly all of the error.
extern const RootTable<tabled_nodes> complex_tree_rests;
extern const RootTable<complex_tree_nodes / tabled_nodes> nudges;

// For the radices 3, 5 and 7, with w a root of that order: the powers of w^e, for e from 1 to radix / 2. They go round
// eight times, so that whole vectors do.
struct alignas(64) OddRoots {
  double part[3][2][8 * 7];
};
struct OddRootTable {
  OddRoots of_radix[3];
};
extern const OddRootTable odd_roots;

} // namespace sunzi::complex

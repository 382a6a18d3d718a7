// The roots of unity that the complex transform multiplies by.
//
// A transform of H points takes a polynomial modulo X^H - i down a binary tree of factors. Node 1 is X^H - i, and node
// n, X^h - r^2, splits into node 2n, X^(h/2) - r, and node 2n + 1, X^(h/2) + r. Its r does not depend on H.
#pragma once

#include "support/word.hpp"

namespace sunzi::complex {

constexpr size_t least_points = 16, most_points = 1024;

// Each stored root is within this of the true one. Both its parts are multiples of 2^-63.
constexpr double root_error = 0.73 * 0x1p-53;

struct Root {
  double re, im;
};

// For two levels at once: s, s^2 and s^3, where s^2 is the node's r, and s that of node 2n.
struct NodeRoots {
  Root power[3];
};

struct RootTable {
  NodeRoots of_node[most_points / 2];
};

extern const RootTable roots;

} // namespace sunzi::complex

// The textbook remainder tree: x is divided by the product of all items, that remainder by the product of each half,
// and so on down. Unlike the scaled tree of product_tree.hpp it starts with no long reciprocal, so it wins while GMP's
// division does. Immutable. Callers hold a NearestRounding.
#pragma once

#include "costs/crossovers.hpp"
#include "kernels/mul/division.hpp"
#include "support/scratch.hpp"

#include <span>

namespace sunzi {

class DivisionTree {
public:
  enum class Reciprocals { none, kept };
  struct Node {
    size_t first, count, limbs;             // its items, and the length of their product
    size_t offset;                          // of that product, unless
    std::unique_ptr<const Divider> divider; // this has it
  };

  // The items are as a ProductTree takes them, and are copied.
  DivisionTree(std::span<const Limbs> items, Reciprocals reciprocals, const sunzi_options &options);

  // What it takes from the heap, at most, for items of up to that many limbs.
  static size_t bytes(size_t items, size_t limbs, Reciprocals reciprocals);

  // Calls visit(node, rest) for the node of each item, with a `rest` that is x modulo the item. It remains to divide
  // that.
  template <class Visit> void descend(Limbs x, const Visit &visit, size_t index = 0) const {
    const Node &node = nodes_[index];
    if (node.count == 1 || x.size <= costs::most_undivided_limbs) {
      for (const Node &below : std::span(&node, 2 * node.count - 1))
        if (below.count == 1)
          visit(below, x);
      return;
    }
    Scratch remainder(node.limbs);
    if (x.size > node.limbs) {
      divide(nullptr, remainder.data(), x, node);
      x = Limbs{remainder.data(), node.limbs}.trimmed();
    }
    descend(x, visit, index + 1);
    descend(x, visit, index + 2 * nodes_[index + 1].count);
  }

  // As Divider::divide, by the node's product.
  void divide(mp_limb_t *q, mp_limb_t *r, Limbs u, const Node &node) const;

private:
  sunzi_options options_;
  std::vector<Node> nodes_; // in the order of a ProductTree's
  LimbVector products_;
};

} // namespace sunzi

// Takes its shape and its products from a product tree, which it then lets go.
#include "kernels/binary_tree/division_tree.hpp"

#include "kernels/binary_tree/product_tree.hpp"

namespace sunzi {

DivisionTree::DivisionTree(std::span<const Limbs> items, Reciprocals reciprocals, const sunzi_options &options)
    : options_(options) {
  const ProductTree tree(items, 0, options, alone);
  nodes_.reserve(tree.nodes().size());
  for (const ProductTree::Node &node : tree.nodes()) {
    nodes_.push_back({node.first, node.count, node.product.size, products_.size(), nullptr});
    if (reciprocals == Reciprocals::kept)
      nodes_.back().divider = std::make_unique<Divider>(node.product, options);
    else
      products_.insert(products_.end(), node.product.data, node.product.data + node.product.size);
  }
  products_.shrink_to_fit();
}

// There are two nodes for each item, and a split by length puts an item at most two deeper than its share says.
size_t DivisionTree::bytes(size_t items, size_t limbs, Reciprocals reciprocals) {
  constexpr size_t divider_parts_bytes = 504; // its transforms and the padding of its buffers
  const bool kept = reciprocals == Reciprocals::kept;
  const size_t node_bytes = sizeof(Node) + (kept ? sizeof(Divider) + divider_parts_bytes : 0);
  return items * (2 * node_bytes + (kept ? 16 : 8) * limbs * (bit_length(items) + 3));
}

void DivisionTree::divide(mp_limb_t *q, mp_limb_t *r, Limbs u, const Node &node) const {
  node.divider ? node.divider->divide(q, r, u)
               : sunzi::divide(q, r, u, {&products_[node.offset], node.limbs}, options_);
}

} // namespace sunzi

// A scaled remainder tree of monic polynomials (Bernstein's x^-1-adic case). Going down, a node with product P of
// degree d holds the first d terms of f/P after the point, as the polynomial x^d f/P modulo x^d. A child's are a window
// of that times its sibling's product, with no error at all. Going up, a node holds the sum of t_i P/m_i. The same two
// spectra serve both ways, and each way costs three transforms.
#pragma once

#include "kernels/poly/arithmetic.hpp"
#include "support/buffer.hpp"

#include <span>

namespace sunzi::poly {

// Immutable. Values lie in the order of the moduli, as many for each as its degree.
class Tree {
public:
  // No degree is 0, and there is one at least. The ring outlives the tree.
  Tree(const Ring &ring, std::span<const size_t> degrees);

  // Before any spectrum is kept.
  [[nodiscard]] size_t lean_bytes() const { return Buffer::bytes(words_) + nodes_.capacity() * sizeof(Node); }
  // Takes the moduli's coefficients, with their leading ones. Keeps the spectra that fit `spare_bytes`.
  void build(const uint64_t *moduli, size_t spare_bytes, const Team &team);

  [[nodiscard]] Terms product() const { return product_of(nodes_[0]); }

  // From the root's scaled form to the leaves', in place.
  void descend(uint64_t *values, const Team &team) const { descend(nodes_[0], values, team); }
  // From the t_i to the root's sum, in place.
  void ascend(uint64_t *values, const Team &team) const { ascend(nodes_[0], values, team); }

private:
  static constexpr size_t none = SIZE_MAX;
  // So many linear moduli make a leaf, with a table of its cofactors.
  static constexpr size_t most_tabled_points = 32;

  struct Node {
    size_t degree, moduli;
    size_t start; // of its product, which its table follows
    size_t left = none, right = none, spectra = none;
    const ntt::WordTransform *transform = nullptr;

    [[nodiscard]] bool is_tabled() const { return left == none && moduli > 1; }
  };

  size_t plan(std::span<const size_t> offsets);
  void build(const Node &node, const uint64_t *moduli, const Team &team);
  void build_table(const Node &node, const uint64_t *moduli);
  void descend(const Node &node, uint64_t *values, const Team &team) const;
  void ascend(const Node &node, uint64_t *values, const Team &team) const;

  [[nodiscard]] Terms product_of(const Node &node) const { return {storage_->data() + node.start, node.degree + 1}; }
  // Of the left child's product, then of the right one's.
  void transform_children(uint64_t *spectra, const Node &node, const Team &team) const;
  // The kept ones, or else new ones in the scratch.
  const uint64_t *spectra_of(const Node &node, uint64_t *scratch, const Team &team) const;
  template <class Visit> void for_children(const Node &node, const Team &team, Visit visit) const;

  const Ring &ring_;
  std::vector<Node> nodes_;
  size_t words_ = 0;
  std::unique_ptr<Buffer> storage_;
};

} // namespace sunzi::poly

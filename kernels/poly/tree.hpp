// A scaled remainder tree of monic polynomials (Bernstein's x^-1-adic case). Going down, a node with product P of
// degree d holds the first d terms of f/P after the point, as the polynomial x^d f/P modulo x^d. A child's are a window
// of that times its cofactor, with no error at all. Going up, a node holds the sum of t_i P/m_i.
//
// The cofactors' spectra serve both ways. A node of four children takes five transforms, where two binary levels would
// take six and twice the reductions.
#pragma once

#include "kernels/poly/arithmetic.hpp"
#include "support/buffer.hpp"

#include <span>

namespace sunzi::poly {

// Immutable once built. Values lie in the order of the moduli, as many for each as its degree.
class Tree {
public:
  // No degree is 0, and there is one at least. The ring outlives the tree.
  Tree(const Ring &ring, std::span<const size_t> degrees);

  // Before any spectrum is kept.
  [[nodiscard]] size_t lean_bytes() const { return Buffer::bytes(words_) + nodes_.capacity() * sizeof(Node); }
  // Takes the moduli's coefficients, with their leading ones, and returns their product. Keeps the spectra that fit
  // `spare_bytes`.
  Poly build(const Word *moduli, size_t spare_bytes, const Team &team);

  // From the root's scaled form to the leaves', in place.
  void descend(Word *values, const Team &team) const { descend(nodes_[0], values, team); }
  // From the t_i to the root's sum, in place.
  void ascend(Word *values, const Team &team) const { ascend(nodes_[0], values, team); }

private:
  static constexpr size_t none = SIZE_MAX, most_children = 4;

  struct Node {
    size_t first, degree; // of its values
    size_t first_modulus, moduli;
    size_t cofactor = none; // in its parent
    size_t first_child = 0, children = 0;
    size_t table = none, spectra = none;
    const ntt::WordTransform *transform = nullptr;
  };

  void plan(size_t index, std::span<const size_t> firsts);
  Poly build(const Node &node, const Word *moduli, const Team &team);
  Poly build_on_spectra(const Node &node, Poly *products, const Team &team);
  Poly build_table(const Node &node, const Word *moduli);
  void descend(const Node &node, Word *values, const Team &team) const;
  void ascend(const Node &node, Word *values, const Team &team) const;

  [[nodiscard]] Word *at(size_t word) const { return storage_->data() + word; }
  [[nodiscard]] std::span<const Node> children_of(const Node &node) const {
    return {&nodes_[node.first_child], node.children};
  }
  [[nodiscard]] Terms cofactor(const Node &node, const Node &child) const {
    return {at(child.cofactor), node.degree - child.degree + 1};
  }
  // Of child k's cofactor: the kept one, or else a new one in the scratch.
  const Word *spectrum_of(const Node &node, size_t k, Word *scratch, const Team &team) const;

  const Ring &ring_;
  std::vector<Node> nodes_;
  size_t words_ = 0;
  std::unique_ptr<Buffer> storage_;
};

} // namespace sunzi::poly

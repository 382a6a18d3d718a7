// The baseline: what a careful user would write on GMP alone.
#include "tools/gmp_tree.hpp"

namespace sunzi::tools {
namespace {

__extension__ using uint128 = unsigned __int128;
constexpr size_t leaf_moduli = 16;

} // namespace

GmpTree::GmpTree(std::span<const uint64_t> moduli) {
  for (const uint64_t m : moduli)
    moduli_.push_back({m, 0, 0, 0});
  root_ = grow(0, moduli.size());
  set_weights(*root_, 1);
}

std::unique_ptr<GmpTree::Node> GmpTree::grow(size_t first, size_t end) {
  auto node = std::make_unique<Node>();
  node->first = first;
  node->end = end;
  if (end - first <= leaf_moduli) {
    for (size_t i = first; i < end; ++i)
      node->product *= moduli_[i].m;
  } else {
    node->left = grow(first, (first + end) / 2);
    node->right = grow((first + end) / 2, end);
    node->product = node->left->product * node->right->product;
  }
  return node;
}

// `outside` is the product of all other moduli, modulo the node's.
void GmpTree::set_weights(const Node &node, const mpz_class &outside) {
  if (node.left) {
    set_weights(*node.left, outside * node.right->product % node.left->product);
    set_weights(*node.right, outside * node.left->product % node.right->product);
    return;
  }
  for (Modulus &each : std::span(moduli_).subspan(node.first, node.end - node.first)) {
    each.cofactor = node.product / each.m;
    mpz_class weight = outside * each.cofactor;
    mpz_invert(weight.get_mpz_t(), weight.get_mpz_t(), mpz_class(each.m).get_mpz_t());
    each.weight = weight.get_ui();
    each.weight_quotient = static_cast<uint64_t>((uint128{each.weight} << 64) / each.m);
  }
}

void GmpTree::descend(Node &node, uint64_t *residues, const mpz_class &x) {
  if (!node.left) {
    for (size_t i = node.first; i < node.end; ++i)
      residues[i] = mpz_fdiv_ui(x.get_mpz_t(), moduli_[i].m);
    return;
  }
  for (Node *child : {node.left.get(), node.right.get()}) {
    mpz_tdiv_r(child->value.get_mpz_t(), x.get_mpz_t(), child->product.get_mpz_t());
    descend(*child, residues, child->value);
  }
}

void GmpTree::ascend(Node &node, const uint64_t *residues) {
  if (node.left) {
    ascend(*node.left, residues);
    ascend(*node.right, residues);
    node.value = node.left->value * node.right->product;
    node.spare = node.right->value * node.left->product;
    node.value += node.spare;
    return;
  }
  node.value = 0;
  for (size_t i = node.first; i < node.end; ++i) {
    const Modulus &each = moduli_[i];
    // Shoup's product, in [0, 2m): the baseline pays for no division here.
    const auto quotient = static_cast<uint64_t>(uint128{residues[i]} * each.weight_quotient >> 64);
    mpz_addmul_ui(node.value.get_mpz_t(), each.cofactor.get_mpz_t(), residues[i] * each.weight - quotient * each.m);
  }
}

void GmpTree::reconstruct(mpz_class &x, const uint64_t *residues) {
  ascend(*root_, residues);
  mpz_tdiv_r(x.get_mpz_t(), root_->value.get_mpz_t(), root_->product.get_mpz_t());
}

} // namespace sunzi::tools

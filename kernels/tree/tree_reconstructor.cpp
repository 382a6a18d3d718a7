// A node's value is X_left P_right + X_right P_left. It is below P times the number of leaves under the node, so it
// fits one limb more than P, and one short division at the root ends the job.
#include "kernels/tree/tree.hpp"
#include "support/buffer.hpp"

#include <algorithm>

namespace sunzi {
namespace {

class TreeReconstructor final : public Reconstructor {
public:
  TreeReconstructor(const ProductTree &tree, Leaves<Reconstructor> leaves) : tree_(tree), leaves_(std::move(leaves)) {}

  [[nodiscard]] size_t scratch_words(size_t n) const override {
    n = lesser(n, integers_per_pass(tree_));
    return value_words(ProductTree::root, n) + scratch_under(ProductTree::root, n);
  }

  void reconstruct(IntegerSlot *xs, const uint64_t *residues, size_t stride, size_t n, sunzi_range range,
                   uint64_t *scratch) const override {
    const Limbs &product = tree_[ProductTree::root].product;
    const size_t limbs = product.size();
    for (size_t first = 0, pass = integers_per_pass(tree_); first < n; first += pass) {
      const size_t count = lesser(pass, n - first);
      ascend(ProductTree::root, scratch, residues + first, stride, count);
      for (size_t k = 0; k < count; ++k) {
        IntegerSlot &x = xs[first + k];
        mp_limb_t quotient[2];
        mpn_tdiv_qr(quotient, x.limbs, 0, scratch + k * room(ProductTree::root), static_cast<mp_size_t>(limbs + 1),
                    product.data(), static_cast<mp_size_t>(limbs));
        x.negative = false;
        move_into_range(x, range, product.data(), limbs);
      }
    }
  }

private:
  // The children's products have at most one limb more than P together, a value one more, and the sum may carry.
  [[nodiscard]] size_t room(size_t node) const { return tree_[node].product.size() + 3; }
  [[nodiscard]] size_t value_words(size_t node, size_t n) const { return round_up(n * room(node), cache_line_words); }

  [[nodiscard]] size_t scratch_under(size_t node, size_t n) const {
    if (leaves_[node])
      return leaves_[node]->scratch_words(n);
    const auto [left, right] = tree_[node].children;
    return value_words(left, n) +
           greater(scratch_under(left, n), value_words(right, n) + greater(scratch_under(right, n), room(node)));
  }

  // Writes n values, each padded to one limb more than P. The scratch follows them.
  void ascend(size_t index, mp_limb_t *values, const uint64_t *residues, size_t stride, size_t n) const {
    const ProductTree::Node &node = tree_[index];
    const size_t limbs = node.product.size();
    uint64_t *scratch = values + value_words(index, n);
    if (leaves_[index]) {
      IntegerSlot slots[batch_grain];
      for (size_t k = 0; k < n; ++k) {
        slots[k].limbs = values + k * room(index);
        slots[k].limbs[limbs] = 0;
      }
      return leaves_[index]->reconstruct(slots, residues + node.first * stride, stride, n, SUNZI_UNSIGNED, scratch);
    }
    const auto [left, right] = node.children;
    mp_limb_t *lefts = scratch, *rights = lefts + value_words(left, n), *spare = rights + value_words(right, n);
    ascend(left, lefts, residues, stride, n);
    ascend(right, rights, residues, stride, n);
    for (size_t k = 0; k < n; ++k, values += room(index)) {
      const size_t size = sum_of_products(values, value(left, lefts, k), tree_[right].product, value(right, rights, k),
                                          tree_[left].product, spare);
      std::fill(values + size, values + limbs + 1, 0);
    }
  }

  [[nodiscard]] std::span<const mp_limb_t> value(size_t node, const mp_limb_t *values, size_t k) const {
    const mp_limb_t *limbs = values + k * room(node);
    return {limbs, trimmed_size(limbs, tree_[node].product.size() + 1)};
  }

  const ProductTree &tree_;
  Leaves<Reconstructor> leaves_;
};

} // namespace

std::unique_ptr<const Reconstructor> join_leaves(const ProductTree &tree, Leaves<Reconstructor> leaves) {
  return std::make_unique<TreeReconstructor>(tree, std::move(leaves));
}

} // namespace sunzi

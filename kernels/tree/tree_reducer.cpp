#include "kernels/tree/tree.hpp"
#include "support/buffer.hpp"

#include <algorithm>

namespace sunzi {
namespace {

class TreeReducer final : public Reducer {
public:
  TreeReducer(const ProductTree &tree, Leaves<Reducer> leaves) : tree_(tree), leaves_(std::move(leaves)) {}

  [[nodiscard]] size_t scratch_words(size_t n) const override {
    return scratch_from(ProductTree::root, lesser(n, integers_per_pass(tree_)));
  }

  void reduce(uint64_t *residues, size_t stride, const IntegerView *xs, size_t n, uint64_t *scratch) const override {
    for (size_t k = 0, pass = integers_per_pass(tree_); k < n; k += pass)
      descend(ProductTree::root, residues + k, stride, xs + k, lesser(pass, n - k), scratch);
  }

private:
  static size_t remainder_words(size_t limbs, size_t n) { return round_up(n * limbs, cache_line_words); }
  // A step of a division takes up to this many new limbs: enough for a sibling's share, or a long x at a fair pace.
  static size_t step_limbs(size_t limbs) { return 2 * limbs + 64; }

  [[nodiscard]] size_t scratch_from(size_t node, size_t n) const {
    const size_t limbs = tree_[node].product.size();
    size_t below = 2 * step_limbs(limbs) + limbs + 1;
    if (leaves_[node])
      below = greater(below, leaves_[node]->scratch_words(n));
    else
      for (const size_t child : tree_[node].children)
        below = greater(below, scratch_from(child, n));
    return remainder_words(limbs, n) + below;
  }

  // x mod p, in steps from the top, so that the scratch does not depend on x. The sign is left for the leaves.
  static IntegerView remainder(mp_limb_t *out, const IntegerView &x, const Limbs &p, uint64_t *scratch) {
    const size_t limbs = p.size(), step = step_limbs(limbs);
    if (x.size < limbs || (x.size == limbs && x.limbs[limbs - 1] < p.back()))
      return x;
    mp_limb_t *quotient = scratch, *window = quotient + step + 1;
    const auto divide = [&](const mp_limb_t *dividend, size_t size) {
      mpn_tdiv_qr(quotient, out, 0, dividend, static_cast<mp_size_t>(size), p.data(), static_cast<mp_size_t>(limbs));
    };
    size_t rest = x.size - lesser(x.size, limbs + step);
    divide(x.limbs + rest, x.size - rest);
    while (rest != 0) {
      const size_t taken = lesser(rest, step);
      rest -= taken;
      std::copy_n(out, limbs, std::copy_n(x.limbs + rest, taken, window));
      divide(window, taken + limbs);
    }
    return {out, trimmed_size(out, limbs), x.negative};
  }

  void descend(size_t index, uint64_t *residues, size_t stride, const IntegerView *xs, size_t n,
               uint64_t *scratch) const {
    const ProductTree::Node &node = tree_[index];
    const size_t limbs = node.product.size();
    uint64_t *below = scratch + remainder_words(limbs, n);
    IntegerView remainders[batch_grain];
    for (size_t k = 0; k < n; ++k)
      remainders[k] = remainder(scratch + k * limbs, xs[k], node.product, below);
    if (leaves_[index])
      return leaves_[index]->reduce(residues + node.first * stride, stride, remainders, n, below);
    for (const size_t child : node.children)
      descend(child, residues, stride, remainders, n, below);
  }

  const ProductTree &tree_;
  Leaves<Reducer> leaves_;
};

} // namespace

std::unique_ptr<const Reducer> join_leaves(const ProductTree &tree, Leaves<Reducer> leaves) {
  return std::make_unique<TreeReducer>(tree, std::move(leaves));
}

} // namespace sunzi

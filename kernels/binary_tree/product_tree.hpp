// A binary tree over any natural numbers, for a few passes: Bernstein's scaled remainder tree and its transpose. Nodes
// split by length, so wildly mixed items cost no more than even ones. The spectra that made a node's product serve its
// passes too, as far as the cache allows. Callers hold a NearestRounding.
#pragma once

#include "fft/transform.hpp"
#include "kernels/binary_tree/guard.hpp"
#include "support/buffer.hpp"
#include "support/options.hpp"

#include <functional>
#include <optional>
#include <span>
#include <vector>

namespace sunzi {

class ProductTree {
public:
  struct Node {
    size_t first, count; // of the items
    size_t bits;         // of the product, at most
    Limbs product;
    size_t limbs_offset, spectra_offset;
    std::unique_ptr<const Transform> transform; // where the children are long and alike
  };
  // May be called from several threads at once.
  using Visit = std::function<void(size_t item, Limbs value)>;

  // There is an item. Their top limbs are not zero. Their limbs outlive the tree.
  ProductTree(std::span<const Limbs> items, size_t cache_bytes, const sunzi_options &options, const Team &team);

  [[nodiscard]] Limbs product() const { return nodes_[0].product; }
  [[nodiscard]] size_t sum_limbs() const { return value_limbs(nodes_[0].bits); }

  // x over the product, modulo 1, in sum_limbs.
  [[nodiscard]] LimbVector fraction_of(Limbs x) const;
  // From that, visits each item P with x/P mod 1, to value_limbs of its bits.
  void descend(const LimbVector &fraction, const Visit &visit, const Team &team) const {
    descend(0, {fraction.data(), fraction.size()}, visit, team);
  }
  // The sum of each value times the product of the other items, in sum_limbs. No value is above 2^64 P times the
  // number of moduli in its item.
  void ascend(mp_limb_t *sum, std::span<const Limbs> values, const Team &team) const { ascend(0, sum, values, team); }
  // Visits each item with the product of the others.
  void for_each_cofactor(const Visit &visit, const Team &team) const;

  // The root is node 0, and the left child follows its parent.
  [[nodiscard]] std::span<const Node> nodes() const { return nodes_; }
  [[nodiscard]] size_t child(size_t node, size_t side) const {
    return side == 0 ? node + 1 : node + 2 * nodes_[node + 1].count;
  }

private:
  static constexpr size_t uncached = SIZE_MAX;
  struct Needs {
    size_t limbs = 0, spectra_words = 0;
  };

  void lay_out(std::span<const Limbs> items, std::span<const size_t> bits_before, size_t first, size_t count,
               size_t cache_words, Needs &needs);
  void grow(size_t node, mp_limb_t *limbs, Word *spectra, const Team &all);
  void descend(size_t node, Limbs fraction, const Visit &visit, const Team &all) const;
  void ascend(size_t node, mp_limb_t *sum, std::span<const Limbs> values, const Team &all) const;
  void visit_cofactors(size_t node, Limbs outside, const Visit &visit, const Team &team) const;

  [[nodiscard]] const Team &team_at(size_t node, const Team &all) const;
  [[nodiscard]] const Word *cached_spectrum(size_t node, size_t side) const;

  sunzi_options options_, serial_options_;
  std::vector<Node> nodes_;
  std::optional<Buffer> limbs_, spectra_;
};

} // namespace sunzi

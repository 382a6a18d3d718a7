// Scalar reduction for a long basis. Dividing by the product of each half of the moduli costs less than the half of the
// dense terms that it saves, long before a tree of fractions pays. So a division tree goes down to parts of the basis
// that are short enough for the dense kernel.
#include "kernels/binary_tree/division_tree.hpp"
#include "kernels/binary_tree/word_products.hpp"
#include "kernels/dense/dense.hpp"

#include <bit>
#include <numeric>

namespace sunzi::portable {
namespace {

// A power of two, since the tree is binary.
size_t parts_of(const BasisView &basis) { return std::bit_ceil(ceil_div(basis.limbs, costs::most_unhalved_limbs)); }

// Its limbs are an upper bound, and it has no product.
BasisView part_of(const BasisView &basis, size_t part) {
  const Word *first = basis.moduli + part * basis.count / parts_of(basis);
  const Word *end = basis.moduli + (part + 1) * basis.count / parts_of(basis);
  const size_t bits = std::transform_reduce(first, end, size_t{0}, std::plus(), [](Word m) { return bit_length(m); });
  return {first, static_cast<size_t>(end - first), nullptr, limbs_for(bits), nullptr};
}

class HalvingReducer final : public Reducer {
public:
  explicit HalvingReducer(const BasisView &basis)
      : parts_(parts_of(basis)), tree_(views_of(set_up_parts(basis)), DivisionTree::Reciprocals::none, {}) {}

  static size_t bytes(const BasisView &basis) {
    size_t total = sizeof(HalvingReducer), longest = 0;
    for (size_t i = 0; i < parts_of(basis); ++i) {
      total += sizeof(Part) + scalar_reducer.bytes(part_of(basis, i));
      longest = greater(longest, part_of(basis, i).limbs);
    }
    return total + DivisionTree::bytes(parts_of(basis), longest, DivisionTree::Reciprocals::none);
  }

  [[nodiscard]] size_t scratch_words(size_t n) const override { return lesser(n, pass) * remainder_limbs_; }

  void reduce(Word *residues, size_t stride, const IntegerView *xs, size_t n, Word *scratch) const override {
    for (size_t first = 0; first < n; first += pass) {
      const size_t count = lesser(pass, n - first);
      for (size_t k = 0; k < count; ++k)
        tree_.descend({xs[first + k].limbs, xs[first + k].size}, [&](const DivisionTree::Node &node, Limbs rest) {
          tree_.divide(nullptr, scratch + k * remainder_limbs_ + parts_[node.first].first_limb, rest, node);
        });
      for (const Part &part : parts_) {
        IntegerView remainders[pass];
        for (size_t k = 0; k < count; ++k) {
          const Word *limbs = scratch + k * remainder_limbs_ + part.first_limb;
          remainders[k] = {limbs, trimmed_size(limbs, part.limbs), xs[first + k].negative};
        }
        part.reducer->reduce(residues + part.first_modulus * stride + first, stride, remainders, count, nullptr);
      }
    }
  }

private:
  // So many integers go through a part together, since their residues share a cache line.
  static constexpr size_t pass = 8;

  struct Part {
    size_t first_modulus, first_limb, limbs; // the last two of its remainder
    std::unique_ptr<const Reducer> reducer;  // needs no scratch
  };

  // Returns their products.
  std::vector<LimbVector> set_up_parts(const BasisView &basis) {
    std::vector<LimbVector> products(parts_.size());
    for (size_t i = 0; i < parts_.size(); remainder_limbs_ += products[i++].size()) {
      const BasisView part = part_of(basis, i);
      products[i] = product_of_words({part.moduli, part.count});
      parts_[i] = {static_cast<size_t>(part.moduli - basis.moduli), remainder_limbs_, products[i].size(),
                   std::unique_ptr<const Reducer>(scalar_reducer.make(part))};
    }
    return products;
  }

  size_t remainder_limbs_ = 0; // of one integer, by all parts
  std::vector<Part> parts_;
  DivisionTree tree_;
};

} // namespace

const Factory<Reducer> dense_reducer{
    [](const BasisView &basis) {
      return parts_of(basis) > 1 ? HalvingReducer::bytes(basis) : scalar_reducer.bytes(basis);
    },
    [](const BasisView &basis) -> Reducer * {
      return parts_of(basis) > 1 ? new HalvingReducer(basis) : scalar_reducer.make(basis);
    }};

} // namespace sunzi::portable

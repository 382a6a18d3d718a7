// Portable reduction: limbs times a row of 2^(64j) mod m, by Horner's rule over blocks of limbs. The three words of
// one block's sum join the next block as further limbs, so there is one division, at the end. On the vector tiers it
// wins for one integer and very few moduli.
#include "kernels/dense/packing.hpp"
#include "kernels/dense/scalar_sum.hpp"

#include <algorithm>

namespace sunzi::portable {
namespace {

// Where Run products of a limb and a residue fit two words, the powers are plain residues, and the sum is shifted at
// the end. With Run = 1 they are shifted as the divisor is.
template <size_t Run> class ScalarReducer final : public Reducer {
public:
  ScalarReducer(const Leaf &leaf, const Grouping &grouping)
      : moduli_(leaf.moduli), packing_(leaf, grouping), block_limbs_(block_limbs(leaf)),
        table_(table_words(leaf, grouping)) {
    uint64_t *next = table_.data();
    for (size_t w = 0; w < packing_.words(); ++w) {
      const Divisor d = make_divisor(packing_.moduli()[w]);
      for (const uint64_t field : {d.normal, d.reciprocal, d.shift})
        *next++ = field;
      // A shifted sum is not shifted again, and the powers for its words are needed modulo d.normal, not just m.
      uint64_t power = shifted_one(d);
      for (size_t j = 1; j <= block_limbs_ + sum_words; ++j) {
        *next++ = Run == 1 ? power : power >> d.shift;
        power = shifted_remainder(uint128{power} << (Run == 1 && j == block_limbs_ ? 64 - d.shift : 64), d);
      }
    }
    member_reciprocals_ = next;
    for (size_t i = 0; packing_.packed() && i < leaf.count; ++i)
      *next++ = UINT64_MAX / moduli_[i];
  }

  static size_t bytes(const Leaf &leaf, const Grouping &grouping) {
    return sizeof(ScalarReducer) + Packing::bytes(grouping) + Buffer::bytes(table_words(leaf, grouping));
  }

  [[nodiscard]] size_t scratch_words(size_t /*n*/) const override { return 0; }

  void reduce(uint64_t *residues, size_t stride, const IntegerView *xs, size_t n,
              uint64_t * /*scratch*/) const override {
    const uint64_t *row = table_.data();
    for (size_t w = 0; w < packing_.words(); ++w, row += divisor_words + block_limbs_ + sum_words) {
      const Divisor d{row[0], row[1], row[2]};
      const size_t first = packing_.first(w), end = packing_.first(w + 1);
      for (size_t k = 0; k < n; ++k) {
        uint64_t r = shifted_residue(xs[k], row + divisor_words, d);
        r = (xs[k].negative && r != 0 ? d.normal - r : r) >> d.shift;
        if (end - first == 1)
          residues[first * stride + k] = r;
        else
          for (size_t i = first; i < end; ++i)
            residues[i * stride + k] = member_residue(r, i);
      }
    }
  }

private:
  static constexpr size_t divisor_words = 3, sum_words = 3;

  static size_t block_limbs(const Leaf &leaf) { return lesser(greater(leaf.limbs, 12), 64); }
  static size_t table_words(const Leaf &leaf, const Grouping &grouping) {
    return grouping.words * (divisor_words + block_limbs(leaf) + sum_words) + (grouping.members > 1 ? leaf.count : 0);
  }

  SUNZI_INLINE uint64_t shifted_residue(const IntegerView &x, const uint64_t *powers, const Divisor &d) const {
    if (x.size <= 1)
      return x.size == 0 ? 0 : shifted_product(x.limbs[0], Run == 1 ? powers[0] : powers[0] << d.shift, d);
    size_t start = 0;
    while (x.size - start > block_limbs_)
      start += block_limbs_;
    ProductSum sum;
    add_block(sum, x.limbs + start, powers, x.size - start);
    while (start != 0) {
      start -= block_limbs_;
      ProductSum above = sum;
      sum = {};
      add_block(sum, x.limbs + start, powers, block_limbs_);
      SUNZI_UNROLL for (size_t j = 0; j < sum_words; ++j) sum.add(above.shift_out(), powers[block_limbs_ + j]);
    }
    if constexpr (Run > 1)
      sum.shift_left(d.shift);
    return sum.remainder(d);
  }

  SUNZI_INLINE static void add_block(ProductSum &sum, const uint64_t *limbs, const uint64_t *powers, size_t n) {
    Run == 1 ? sum.add(limbs, powers, n) : sum.add_in_runs<Run>(limbs, powers, n);
  }

  // Barrett's quotient is short by at most 1.
  [[nodiscard]] uint64_t member_residue(uint64_t a, size_t i) const {
    const uint64_t r = a - high_word(full_product(a, member_reciprocals_[i])) * moduli_[i];
    return r >= moduli_[i] ? r - moduli_[i] : r;
  }

  const uint64_t *moduli_;
  Packing packing_;
  size_t block_limbs_;
  Buffer table_; // per word its Divisor and its powers; then the members' reciprocals
  const uint64_t *member_reciprocals_;
};

Reducer *make_scalar_reducer(const Leaf &leaf) {
  constexpr size_t least_limbs_for_runs = 12;
  const Grouping grouping = group_moduli(leaf, UINT64_MAX);
  size_t bits = 64;
  if (leaf.limbs >= least_limbs_for_runs) {
    const Packing packing(leaf, grouping);
    bits = bit_length(*std::max_element(packing.moduli(), packing.moduli() + packing.words()));
  }
  if (bits <= 60)
    return new ScalarReducer<16>(leaf, grouping);
  if (bits <= 62)
    return new ScalarReducer<4>(leaf, grouping);
  return new ScalarReducer<1>(leaf, grouping);
}

} // namespace

const Factory<Reducer> scalar_reducer{
    [](const Leaf &leaf) { return ScalarReducer<1>::bytes(leaf, group_moduli(leaf, UINT64_MAX)); },
    make_scalar_reducer};

} // namespace sunzi::portable

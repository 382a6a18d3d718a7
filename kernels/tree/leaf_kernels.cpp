// Compiled once per vector tier. A leaf is itself a binary scaled tree, on schoolbook products. It takes as many
// products of digits as a dense leaf, but its table is s log s digits for s moduli, not s^2, and serves both
// directions.
#include "kernels/tree/leaf_kernels.hpp"

#include "kernels/binary_tree/guard.hpp"
#include "kernels/tree/leaf_numbers.hpp"

namespace sunzi::SUNZI_TIER {
namespace {

// A column takes a product for each digit of either child's product, at most.
static_assert(64 * most_leaf_moduli / digit_bits + 2 <= most_column_products);

// The moduli from `first` on, in steps of `lanes`.
template <class Stored> struct Branch {
  size_t slots, first;
  Stored *table;
};

template <class Stored> struct Fork {
  SUNZI_INLINE Fork(Branch<Stored> parent, const LeafNode *nodes) {
    const size_t left = parent.slots / 2, right = parent.slots - left;
    products[0] = parent.table;
    products[1] = products[0] + nodes[left].product_digits * lanes;
    children[0] = {left, parent.first, products[1] + nodes[right].product_digits * lanes};
    children[1] = {right, parent.first + left * lanes, children[0].table + nodes[left].table_digits * lanes};
  }

  Branch<Stored> children[2];
  Stored *products[2];
};

size_t table_words(const LeafNode &root, size_t /*slots*/, size_t /*limbs*/) { return root.table_digits; }

// Zero past the end.
SUNZI_INLINE Words load_slot(const Word *words, size_t first, const LeafGroup &group) {
  return first < group.count ? load_upto(words + first, group.count - first) : zeros();
}

// Leaves the product's columns at the start of the scratch.
void grow_branch(Branch<Word> branch, const LeafGroup &group, Word *columns) {
  if (branch.slots == 1) {
    const Words given = load_slot(group.moduli, branch.first, group), m = given | (~where_not_zero(given) >> 63);
    store(columns, m & digit_mask);
    return store(columns + lanes, m >> digit_bits);
  }
  const Fork fork(branch, group.nodes);
  size_t digits[2];
  for (size_t side = 0; side < 2; ++side) {
    digits[side] = group.nodes[fork.children[side].slots].product_digits;
    grow_branch(fork.children[side], group, columns);
    carry(fork.products[side], columns, digits[side]);
  }
  clear(columns, greater(digits[0] + digits[1], group.nodes[branch.slots].product_digits));
  add_full_product(columns, fork.products[1], digits[1], fork.products[0], digits[0]);
}

void grow(Word *table, mp_limb_t *products, const LeafGroup &group, Word *scratch) {
  Word *columns = scratch + (group.limbs + lanes) * lanes;
  grow_branch({group.slots, 0, table}, group, columns);
  write_limbs(products, group.limbs, columns, group.nodes[group.slots].product_digits, scratch);
}

struct Descent {
  Word *residues;
  const LeafGroup &group;
  bool negative;

  // A fraction ends at `top`, where the free scratch starts. The digits under it are the tops of other fractions, or
  // zeros; they add less than a unit.
  void run(Branch<const Word> branch, Word *top) const {
    const Fork fork(branch, group.nodes);
    for (size_t side = 0; side < 2; ++side) {
      const Branch child = fork.children[side];
      const size_t digits = group.nodes[child.slots].fraction_digits;
      const size_t sibling_digits = group.nodes[fork.children[1 - side].slots].product_digits;
      clear(top, digits + 1);
      add_middle_product(top, digits + 1, top - (digits + sibling_digits) * lanes, fork.products[1 - side],
                         sibling_digits);
      carry(top, top, digits + 1);
      prefetch(child.table, 2048);
      child.slots == 1 ? finish(child.first, top + (digits + 1) * lanes) : run(child, top + (digits + 1) * lanes);
    }
  }

  // round(y m), from the top two digits of y.
  SUNZI_INLINE void finish(size_t first, const Word *top) const {
    if (first >= group.count)
      return;
    const Words m = load_slot(group.moduli, first, group), y[2] = {load(top - 2 * lanes), load(top - lanes)};
    const Words digits[2] = {as_digits(m & digit_mask), as_digits(m >> digit_bits)};
    Words columns[4] = {Words(0 - low_bias), Words((Word{1} << (digit_bits - 1)) - low_bias - product_bias),
                        Words(0 - high_bias - product_bias), Words(0 - high_bias)};
    SUNZI_UNROLL for (size_t k = 0; k < 4; ++k)
        add_product(columns[k / 2 + k % 2], columns[k / 2 + k % 2 + 1], y[k / 2], digits[k % 2]);
    Words r = (((columns[0] >> digit_bits) + columns[1]) >> digit_bits) + columns[2] + (columns[3] << digit_bits);
    if (negative)
      r = m - r;
    store_upto(residues + first, r & where_not_zero(r ^ m), group.count - first);
  }
};

void descend(Word *residues, const mp_limb_t *fractions, bool negative, const Word *table, const LeafGroup &group,
             Word *scratch) {
  const LeafNode &root = group.nodes[group.slots];
  // A child reads no further down than its own digits and its sibling's product have together.
  const size_t padding = root.product_digits + 1;
  Word *top = scratch + (padding + root.fraction_digits) * lanes;
  clear(scratch, padding);
  top_digits(scratch + padding * lanes, root.fraction_digits, fractions, group.limbs, top);
  const Descent descent{residues, group, negative};
  group.slots == 1 ? descent.finish(0, top) : descent.run({group.slots, 0, table}, top);
}

struct Ascent {
  const Word *residues, *weights;
  const LeafGroup &group;

  // Leaves the sum's columns at the start of the scratch.
  void run(Branch<const Word> branch, Word *columns) const {
    const Fork fork(branch, group.nodes);
    const LeafNode *children[2] = {group.nodes + fork.children[0].slots, group.nodes + fork.children[1].slots};
    const size_t count =
        greater(children[1]->sum_digits + children[1]->product_digits, group.nodes[branch.slots].sum_digits);
    Word *sum = columns + count * lanes;
    clear(columns, count);
    for (size_t side = 0; side < 2; ++side) {
      const Branch child = fork.children[side];
      prefetch(child.table, 2048);
      child.slots == 1 ? start(child.first, sum) : run(child, sum);
      carry(sum, sum, children[side]->sum_digits);
      add_full_product(columns, sum, children[side]->sum_digits, fork.products[1 - side],
                       children[1 - side]->product_digits);
    }
  }

  // The residue times its weight, unreduced.
  SUNZI_INLINE void start(size_t first, Word *columns) const {
    Word r[2 * lanes], w[2 * lanes];
    split_word(r, load_slot(residues, first, group));
    split_word(w, load_slot(weights, first, group));
    clear(columns, 4);
    group.nodes[1].product_digits == 1 ? add_full_product(columns, r, 2, w, 1) : add_full_product(columns, r, 2, w, 2);
  }
};

void ascend(mp_limb_t *sums, const Word *residues, const Word *weights, const Word *table, const LeafGroup &group,
            Word *scratch) {
  Word *columns = scratch + (group.limbs + lanes) * lanes;
  const Ascent ascent{residues, weights, group};
  group.slots == 1 ? ascent.start(0, columns) : ascent.run({group.slots, 0, table}, columns);
  write_limbs(sums, group.limbs, columns, group.nodes[group.slots].sum_digits, scratch);
}

} // namespace

constinit const LeafKernels leaf_kernels{lanes, table_words, grow, descend, ascend};

} // namespace sunzi::SUNZI_TIER

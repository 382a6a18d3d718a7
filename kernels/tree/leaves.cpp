// Hands each group to the tier's kernels, or to the gentle ones, and shares the groups among threads.
#include "kernels/tree/leaves.hpp"

#include "simd/rounding.hpp"
#include "support/scratch.hpp"

namespace sunzi {
namespace {

// A gentle leaf finds its guard digits in a fraction, and has rows of two moduli or more.
static_assert(gentle::guard_digits * gentle::most_digit_bits <= guard_bits &&
              most_leaf_moduli / 2 <= gentle::most_leaf_rows);

const LeafKernels &active_kernels() { return SUNZI_ACTIVE(leaf_kernels); }

constexpr size_t digits_for(size_t bits) { return ceil_div(bits, 52); }

// Also notes the node and those under it in `nodes`, unless that is null.
LeafNode measure(const Lengths &lengths, size_t slots, LeafNode *nodes) {
  const size_t bits = lengths.most_bits(slots);
  LeafNode node{digits_for(bits), digits_for(bits + leaf_guard_bits), digits_for(bits + 64 + bit_length(slots - 1)), 0};
  if (slots > 1) {
    const LeafNode left = measure(lengths, slots / 2, nodes);
    const LeafNode right = slots % 2 == 0 ? left : measure(lengths, slots / 2 + 1, nodes);
    node.table_digits = left.product_digits + right.product_digits + left.table_digits + right.table_digits;
  }
  return nodes != nullptr ? nodes[slots] = node : node;
}

std::vector<LeafNode> leaf_nodes(const Lengths &lengths, size_t slots) {
  std::vector<LeafNode> nodes(slots + 1);
  measure(lengths, slots, nodes.data());
  return nodes;
}

} // namespace

size_t leaf_lanes() { return active_kernels().lanes; }

LeafPlan::LeafPlan(const Lengths &lengths, size_t moduli_per_leaf, const gentle::Prefix &rows)
    : slots(moduli_per_leaf), groups(ceil_div(lengths.count(), slots * leaf_lanes())), leaves(groups * leaf_lanes()),
      limbs(value_limbs(lengths.most_bits(slots))),
      table_words(active_kernels().table_words(measure(lengths, slots, nullptr), slots, limbs)),
      gentle_shape(rows.shape),
      gentle_groups(rows.moduli() == lengths.count() ? groups : rows.moduli() / (slots * leaf_lanes())),
      bytes(sizeof(Leaves) + (slots + 1) * sizeof(LeafNode) + Buffer::bytes(leaves * limbs) +
            Buffer::bytes((groups - gentle_groups) * leaf_lanes() * table_words)) {
  assert(slots <= most_leaf_moduli &&
         (gentle_groups == 0 || (slots % gentle_shape.moduli == 0 && slots <= rows.moduli())));
  if (gentle_groups != 0)
    bytes += gentle_groups * (8 + gentle::LeafGroup::bytes(gentle_shape, slots / gentle_shape.moduli));
}

// Calls work(group, first leaf, scratch, rows), where `rows` has the group's share of residues for each integer, or
// gentle_work(group, first leaf) if the group is gentle.
template <class Work, class GentleWork>
void Leaves::for_each_group(size_t integers, const Team &team, const Work &work, const GentleWork &gentle_work) const {
  const size_t lanes = kernels_.lanes, size = plan_.slots * lanes;
  // Each node on a path holds at most twice its larger child's digits, and a few for the guard. Outliers among the
  // lengths can keep that from halving.
  size_t digits = 2 * (plan_.limbs + lanes + nodes_.back().sum_digits);
  for (size_t slots = plan_.slots; slots > 1; slots -= slots / 2)
    digits += 2 * nodes_[slots - slots / 2].sum_digits + 4;
  team.for_each(plan_.groups, [&](size_t index) {
    const LeafGroup group{nodes_.data(), plan_.slots, &moduli_[index * size],
                          lesser(size, moduli_.size() - index * size), plan_.limbs};
    if (index < plan_.gentle_groups)
      return gentle_work(group, index * lanes);
    Scratch scratch(digits * lanes + integers * size);
    [[maybe_unused]] const DigitRounding rounding;
    work(group, index * lanes, scratch.data(), scratch.data() + digits * lanes);
  });
}

Leaves::Leaves(std::span<const Word> moduli, size_t moduli_per_leaf, const Team &team)
    : Leaves(moduli, LeafPlan(Lengths(moduli), moduli_per_leaf), nullptr, team) {}

Leaves::Leaves(std::span<const Word> moduli, const LeafPlan &plan, const Word *weights, const Team &team)
    : kernels_(active_kernels()), moduli_(moduli), plan_(plan), nodes_(leaf_nodes(Lengths(moduli), plan.slots)),
      tables_(table_offset(plan.leaves)), products_(plan.leaves * plan.limbs), gentle_groups_(plan.gentle_groups) {
  for_each_group(
      0, team,
      [&](const LeafGroup &group, size_t leaf, Word *scratch, Word * /*rows*/) {
        kernels_.grow(tables_.data() + table_offset(leaf), products_.data() + leaf * plan.limbs, group, scratch);
      },
      [&](const LeafGroup &group, size_t leaf) {
        const size_t size = plan.gentle_shape.moduli;
        gentle_groups_[leaf / kernels_.lanes] = std::make_unique<gentle::LeafGroup>(
            gentle::Deal(group.moduli, group.count / size, plan.gentle_shape, kernels_.lanes, plan.slots / size),
            weights + leaf * plan.slots, products_.data() + leaf * plan.limbs, plan.limbs);
      });
}

std::vector<Limbs> Leaves::products() const {
  std::vector<Limbs> products(plan_.leaves);
  for (size_t leaf = 0; leaf < plan_.leaves; ++leaf)
    products[leaf] = Limbs{products_.data() + leaf * plan_.limbs, plan_.limbs}.trimmed();
  return products;
}

void Leaves::descend(Word *residues, size_t stride, const mp_limb_t *fractions, Word negative, size_t n,
                     const Team &team) const {
  for_each_group(
      stride == 1 ? 0 : n, team,
      [&](const LeafGroup &group, size_t leaf, Word *scratch, Word *rows) {
        Word *out = residues + leaf * plan_.slots * stride;
        for (size_t k = 0; k < n; ++k)
          kernels_.descend(stride == 1 ? out : rows + k * group.count,
                           fractions + (k * plan_.leaves + leaf) * plan_.limbs, (negative >> k & 1) != 0,
                           tables_.data() + table_offset(leaf), group, scratch);
        for (size_t i = 0, count = stride == 1 ? 0 : group.count; i < count; ++i, out += stride)
          for (size_t k = 0; k < n; ++k)
            out[k] = rows[k * count + i];
      },
      [&](const LeafGroup & /*group*/, size_t leaf) {
        const gentle::LeafGroup &group = *gentle_groups_[leaf / kernels_.lanes];
        Scratch scratch(group.scratch_words());
        for (size_t k = 0; k < n; ++k)
          group.descend(residues + leaf * plan_.slots * stride + k, stride,
                        fractions + (k * plan_.leaves + leaf) * plan_.limbs, (negative >> k & 1) != 0, scratch.data());
      });
}

void Leaves::ascend(mp_limb_t *sums, const Word *residues, size_t stride, const Word *weights, size_t n,
                    const Team &team) const {
  for_each_group(
      stride == 1 ? 0 : n, team,
      [&](const LeafGroup &group, size_t leaf, Word *scratch, Word *rows) {
        const Word *in = residues + leaf * plan_.slots * stride;
        for (size_t i = 0, count = stride == 1 ? 0 : group.count; i < count; ++i)
          for (size_t k = 0; k < n; ++k)
            rows[k * count + i] = in[i * stride + k];
        for (size_t k = 0; k < n; ++k)
          kernels_.ascend(sums + (k * plan_.leaves + leaf) * plan_.limbs, stride == 1 ? in : rows + k * group.count,
                          weights + leaf * plan_.slots, tables_.data() + table_offset(leaf), group, scratch);
      },
      [&](const LeafGroup & /*group*/, size_t leaf) {
        const gentle::LeafGroup &group = *gentle_groups_[leaf / kernels_.lanes];
        Scratch scratch(group.scratch_words());
        for (size_t k = 0; k < n; ++k)
          group.ascend(sums + (k * plan_.leaves + leaf) * plan_.limbs, residues + leaf * plan_.slots * stride + k,
                       stride, scratch.data());
      });
}

} // namespace sunzi

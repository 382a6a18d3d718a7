// The bottom of every tree of word-size moduli: leaves of equally many, in groups of one for each lane.
#pragma once

#include "kernels/binary_tree/guard.hpp"
#include "kernels/gentle/leaf_group.hpp"
#include "kernels/tree/leaf_kernels.hpp"
#include "kernels/tree/lengths.hpp"
#include "support/buffer.hpp"
#include "support/team.hpp"

#include <memory>
#include <vector>

namespace sunzi {

// Leaves in a group, on the active tier.
size_t leaf_lanes();

// What is known of the leaves before they are built.
struct LeafPlan {
  LeafPlan() = default;
  // moduli_per_leaf is from 1 to most_leaf_moduli. Groups that lie within the gentle rows take the gentle kernels;
  // if there are any, a leaf has whole rows, and no more than exist.
  LeafPlan(const Lengths &lengths, size_t moduli_per_leaf, const gentle::Prefix &rows = {});

  size_t slots = 0, groups = 0, leaves = 0;
  size_t limbs = 0;       // of each fraction or sum
  size_t table_words = 0; // of each leaf that is not gentle
  gentle::RowShape gentle_shape;
  size_t gentle_groups = 0; // the first ones
  size_t bytes = 0;
};

// The values of an integer are those of all leaves, adjacent. Callers hold a NearestRounding.
class Leaves {
public:
  // The moduli are not zero, and outlive the leaves.
  Leaves(std::span<const Word> moduli, size_t moduli_per_leaf, const Team &team);
  // Gentle groups build the weights into their tables, so `ascend` gets the same ones.
  Leaves(std::span<const Word> moduli, const LeafPlan &plan, const Word *weights, const Team &team);

  [[nodiscard]] const LeafPlan &plan() const { return plan_; }
  [[nodiscard]] std::span<const Word> moduli() const { return moduli_; }
  [[nodiscard]] std::vector<Limbs> products() const;

  // From the fractions of n integers' magnitudes. Bit k of `negative` is the sign of integer k.
  void descend(Word *residues, size_t stride, const mp_limb_t *fractions, Word negative, size_t n,
               const Team &team) const;
  // Each leaf's sum of r_i w_i P/m_i, perhaps less a multiple of P, for n integers. w_i <= m_i.
  void ascend(mp_limb_t *sums, const Word *residues, size_t stride, const Word *weights, size_t n,
              const Team &team) const;

private:
  template <class Work, class GentleWork>
  void for_each_group(size_t integers, const Team &team, const Work &work, const GentleWork &gentle_work) const;
  [[nodiscard]] size_t table_offset(size_t leaf) const {
    return (leaf - plan_.gentle_groups * kernels_.lanes) * plan_.table_words;
  }

  const LeafKernels &kernels_;
  std::span<const Word> moduli_;
  LeafPlan plan_;
  std::vector<LeafNode> nodes_;
  Buffer tables_, products_;
  std::vector<std::unique_ptr<const gentle::LeafGroup>> gentle_groups_;
};

} // namespace sunzi

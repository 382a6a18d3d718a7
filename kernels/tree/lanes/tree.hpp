// Lane trees: the k-ary nodes of kernels/tree/ on short complex transforms, over dense or gentle leaves. Nothing leaves
// the lanes between the root and the residues. They win from about a hundred moduli to some ten thousand.
//
// A batch has an integer in each lane. One integer has the root's chunks there on one side of its matrix, and the
// root's children on the other, so that each lane carries a subtree.
#pragma once

#include "kernels/tree/lanes/planner.hpp"

#include <memory>

namespace sunzi {

// The tables of one plan. Callers hold a NearestRounding.
class LaneTree {
public:
  // `all` outlives the tree, except for its weights.
  LaneTree(const BasisView &all, const LanePlan &plan, const sunzi_options &options);

  // Of any coefficient of any product, for any input. The tree must not be used unless complex::is_exact accepts it.
  [[nodiscard]] double error() const;

  [[nodiscard]] const LanePlan &plan() const { return plan_; }
  [[nodiscard]] const LaneLevel &root() const { return *levels_[0]; }

  // Scratch holds the values of the root's children for each vector of a panel, `step` words apart, and then `work`.
  [[nodiscard]] size_t step() const { return plan_.levels[0].value_words(); }
  [[nodiscard]] Word *work(Word *scratch) const { return scratch + panel_vectors() * step(); }
  // The root works in `root_words` after its level's own scratch.
  [[nodiscard]] size_t scratch_words(size_t root_words) const;

  // Between those values and the residues of n <= lane_panel integers.
  void descend(Word *residues, size_t stride, size_t n, const Word *signs, Word *scratch) const;
  void ascend(const Word *residues, size_t stride, size_t n, Word *scratch) const;

private:
  [[nodiscard]] size_t panel_vectors() const { return plan_.job.batch ? lane_panel / plan_.levels[0].lanes : 1; }

  LanePlan plan_;
  std::array<std::unique_ptr<const LaneLevel>, most_lane_levels> levels_;
  std::unique_ptr<const DescendingLeaves> descending_;
  std::unique_ptr<const AscendingLeaves> ascending_;
};

// Null if the norms of the tables leave the plan's digits too wide to be exact.
std::unique_ptr<const Reducer> make_lane_reducer(const BasisView &all, const LanePlan &plan,
                                                 const sunzi_options &options);
std::unique_ptr<const Reconstructor> make_lane_reconstructor(const BasisView &all, const LanePlan &plan,
                                                             const sunzi_options &options);

} // namespace sunzi

// Leaves of gentle rows under a lane tree. They take K products for each pair of rows. A dense leaf would take K for
// each row and each modulus, so with four moduli in a row they save three quarters.
#include "kernels/gentle/tables.hpp"
#include "kernels/tree/lanes/leaves.hpp"

#include <algorithm>
#include <memory>

namespace sunzi {
namespace {

// The tables of each vector of leaves, to split its rows or, with weights, to join them.
class GentleRuns {
public:
  struct Run {
    Run(const BasisView &all, const LaneLeafPlan &plan, size_t leaf, bool joining)
        : first(plan.first_tile(leaf) * plan.width * plan.rows.moduli),
          deal(all.moduli + first,
               lesser(plan.first_tile(leaf + 1) * plan.width, plan.units) - first / plan.rows.moduli, plan.rows,
               plan.width, plan.first_tile(leaf + 1) - plan.first_tile(leaf)),
          tables(joining ? gentle::Tables(deal, all.weights + first) : gentle::Tables(deal)),
          rows(tables.rows(plan.width == 1 ? deal.firsts[0].data() : deal.places.data())) {}

    size_t first; // among the moduli
    gentle::Deal deal;
    gentle::Tables tables;
    gentle::Rows rows;
  };

  GentleRuns(const BasisView &all, const LaneLeafPlan &leaf_plan, bool joining)
      : plan(leaf_plan), kernels(gentle::kernels_for(plan.rows)), lanes(gentle::active_kernels().lanes) {
    runs.reserve(plan.leaves);
    for (size_t leaf = 0; leaf < plan.leaves; ++leaf)
      runs.push_back(std::make_unique<Run>(all, plan, leaf, joining));
  }

  static size_t bytes(const LaneLeafPlan &plan, size_t entries) {
    return plan.leaves * (sizeof(Run) + 8 + gentle::Deal::bytes(plan.width, plan.most_tiles()) + Buffer::bytes(0)) +
           gentle::Tables::bytes(plan.tiles() * plan.width, entries);
  }

  // For one integer, the kernels take the residues of each lane's leaf in that lane.
  [[nodiscard]] size_t residue_words() const { return plan.most_tiles() * plan.rows.moduli * lanes; }
  [[nodiscard]] size_t scratch_words() const {
    return residue_words() + kernels.scratch_words({plan.rows, plan.most_tiles(), nullptr, nullptr, nullptr}, 0);
  }

  LaneLeafPlan plan;
  const gentle::RowKernels &kernels;
  size_t lanes;
  std::vector<std::unique_ptr<const Run>> runs;
};

class GentleDescent final : public DescendingLeaves {
public:
  GentleDescent(const BasisView &all, const LaneLeafPlan &plan) : leaves_(all, plan, false) {}

  [[nodiscard]] size_t scratch_words(size_t /*n*/) const override { return leaves_.scratch_words(); }

  void descend(Word *residues, size_t stride, size_t n, const Word *signs, const Word *values, size_t step,
               Word *scratch) const override {
    const LaneLeafPlan &plan = leaves_.plan;
    const size_t lanes = leaves_.lanes, point = 64 * plan.values.lead_limbs + plan.values.point_bits;
    for (const auto &run : leaves_.runs) {
      Word *out = residues + run->first * stride;
      if (plan.width == 1) {
        for (size_t k = 0; k < n; k += lanes)
          leaves_.kernels.shared.descend(out + k, stride, n - k, signs != nullptr ? signs + k : nullptr,
                                         values + k / lanes * step, point, run->rows, scratch);
      } else {
        leaves_.kernels.own.descend(scratch, lanes, lanes, signs, values, point, run->rows,
                                    scratch + leaves_.residue_words());
        run->deal.scatter(out, stride, scratch);
      }
      values += plan.values.vectors() * lanes;
    }
  }

private:
  GentleRuns leaves_;
};

class GentleAscent final : public AscendingLeaves {
public:
  GentleAscent(const BasisView &all, const LaneLeafPlan &plan) : leaves_(all, plan, true) {}

  [[nodiscard]] size_t scratch_words(size_t /*n*/) const override { return leaves_.scratch_words(); }

  void ascend(Word *values, size_t step, const Word *residues, size_t stride, size_t n, Word *scratch) const override {
    const LaneLeafPlan &plan = leaves_.plan;
    const size_t lanes = leaves_.lanes;
    for (const auto &run : leaves_.runs) {
      const Word *in = residues + run->first * stride;
      Word *sums = values + plan.values.lead_limbs * lanes;
      for (size_t v = 0; v * lanes < n; ++v)
        std::fill_n(values + v * step, plan.values.lead_limbs * lanes, 0);
      if (plan.width == 1) {
        leaves_.kernels.shared.ascend(sums, step, plan.values.limbs, in, stride, n, run->rows, scratch);
      } else {
        run->deal.gather(scratch, in, stride);
        leaves_.kernels.own.ascend(sums, step, plan.values.limbs, scratch, lanes, lanes, run->rows,
                                   scratch + leaves_.residue_words());
      }
      values += plan.values.vectors() * lanes;
    }
  }

private:
  GentleRuns leaves_;
};

} // namespace

constinit const LeafFactory<DescendingLeaves> gentle_descending_leaves{
    [](const BasisView &, const LaneLeafPlan &plan) {
      return sizeof(GentleDescent) + GentleRuns::bytes(plan, gentle::splitting_entries(plan.rows));
    },
    [](const BasisView &all, const LaneLeafPlan &plan, const Limbs *) -> DescendingLeaves * {
      return new GentleDescent(all, plan);
    }};

constinit const LeafFactory<AscendingLeaves> gentle_ascending_leaves{
    [](const BasisView &, const LaneLeafPlan &plan) {
      return sizeof(GentleAscent) + GentleRuns::bytes(plan, gentle::joining_entries(plan.rows));
    },
    [](const BasisView &all, const LaneLeafPlan &plan, const Limbs *) -> AscendingLeaves * {
      return new GentleAscent(all, plan);
    }};

} // namespace sunzi

// A plan with gentle rows gets gentle leaves. Any other gets dense ones, narrow if all its words are.
#include "kernels/tree/lanes/leaves.hpp"

namespace sunzi {

DescendingLeaves::DescendingLeaves() = default;
DescendingLeaves::~DescendingLeaves() = default;
AscendingLeaves::AscendingLeaves() = default;
AscendingLeaves::~AscendingLeaves() = default;

// A tier with no lanes has no lane trees.
constinit const LaneKernels portable::lane_kernels{};

const LaneKernels &active_lane_kernels() { return SUNZI_ACTIVE(lane_kernels); }

const DenseArithmetic &dense_arithmetic(bool narrow, bool descending) {
  const LaneKernels &kernels = active_lane_kernels();
  return descending ? kernels.descending[!narrow].arithmetic : kernels.ascending[!narrow].arithmetic;
}

const LeafFactory<DescendingLeaves> &descending_factory(const LaneLeafPlan &plan) {
  return plan.is_gentle() ? gentle_descending_leaves : active_lane_kernels().descending[!plan.words.narrow].factory;
}

const LeafFactory<AscendingLeaves> &ascending_factory(const LaneLeafPlan &plan) {
  return plan.is_gentle() ? gentle_ascending_leaves : active_lane_kernels().ascending[!plan.words.narrow].factory;
}

} // namespace sunzi

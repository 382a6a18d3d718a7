#include "kernels/dense/dense.hpp"

namespace sunzi {

constinit const DenseKernels portable::dense_kernels{dense_reducer, dense_reconstructor, dense_reconstructor};

const DenseKernels &dense_kernels(Tier tier) { return SUNZI_OF_TIER(tier, dense_kernels); }

} // namespace sunzi

#include "kernels/dense/dense.hpp"

namespace sunzi {

const DenseKernels &dense_kernels(Tier tier) {
  switch (tier) {
#ifdef __x86_64__
  case Tier::avx2:
    return avx2::dense_kernels;
  case Tier::avx512:
    return avx512::dense_kernels;
  case Tier::avx512ifma:
    return avx512ifma::dense_kernels;
#endif
  default:
    static const DenseKernels scalar{portable::dense_reducer, portable::dense_reconstructor,
                                     portable::dense_reconstructor};
    return scalar;
  }
}

} // namespace sunzi

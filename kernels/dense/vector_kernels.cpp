// Compiled once per vector tier: its table of dense kernels.
#include "kernels/dense/batch_reconstructor.hpp"
#include "kernels/dense/single_reconstructor.hpp"
#include "kernels/dense/tier_arithmetic.hpp"
#include "kernels/dense/vector_reducer.hpp"

namespace sunzi::SUNZI_TIER {
namespace {

// Makes Kernel<Narrow> or Kernel<Wide>, whichever the cheapest packing calls for.
template <class Converter, template <class> class Kernel, class Narrow, class Wide>
constexpr Factory<Converter> factory{
    [](const BasisView &basis) {
      const Grouping grouping = cheapest_grouping(basis, Narrow::digit_bits, Wide::digit_bits);
      return grouping.narrow ? Kernel<Narrow>::bytes(basis, grouping) : Kernel<Wide>::bytes(basis, grouping);
    },
    [](const BasisView &basis) -> Converter * {
      const Grouping grouping = cheapest_grouping(basis, Narrow::digit_bits, Wide::digit_bits);
      if (grouping.narrow)
        return new Kernel<Narrow>(basis, grouping);
      return new Kernel<Wide>(basis, grouping);
    }};

} // namespace

// No code of a tier may run before the CPU is known.
constinit const DenseKernels dense_kernels{factory<Reducer, VectorReducer, NarrowModular, WideModular>,
                                           factory<Reconstructor, SingleReconstructor, NarrowLong, WideLong>,
                                           factory<Reconstructor, BatchReconstructor, NarrowLong, WideLong>};

} // namespace sunzi::SUNZI_TIER

// Compiled once per vector tier: its table of dense kernels.
#include "kernels/dense/batch_reconstructor.hpp"
#include "kernels/dense/single_reconstructor.hpp"
#include "kernels/dense/tier_arithmetic.hpp"
#include "kernels/dense/vector_reducer.hpp"

namespace sunzi::SUNZI_TIER {
namespace {

// Makes Kernel<Narrow> or Kernel<Wide>, whichever the cheapest packing calls for.
template <class Plan, template <class> class Kernel, class Narrow, class Wide>
constexpr Factory<Plan> factory{
    [](const Leaf &leaf) {
      const Grouping grouping = cheapest_grouping(leaf, Narrow::digit_bits, Wide::digit_bits);
      return grouping.narrow ? Kernel<Narrow>::bytes(leaf, grouping) : Kernel<Wide>::bytes(leaf, grouping);
    },
    [](const Leaf &leaf) -> Plan * {
      const Grouping grouping = cheapest_grouping(leaf, Narrow::digit_bits, Wide::digit_bits);
      if (grouping.narrow)
        return new Kernel<Narrow>(leaf, grouping);
      return new Kernel<Wide>(leaf, grouping);
    }};

} // namespace

// No code of a tier may run before the CPU is known.
constinit const DenseKernels dense_kernels{factory<Reducer, VectorReducer, NarrowModular, WideModular>,
                                           factory<Reconstructor, SingleReconstructor, NarrowLong, WideLong>,
                                           factory<Reconstructor, BatchReconstructor, NarrowLong, WideLong>};

} // namespace sunzi::SUNZI_TIER

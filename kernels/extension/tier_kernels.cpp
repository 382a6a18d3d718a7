// Compiled once per vector tier: its table of extension kernels, and the choice among the sums.
#include "costs/crossovers.hpp"
#include "kernels/extension/digit_sums.hpp"
#include "kernels/extension/vector_mod_reconstructor.hpp"
#include "kernels/extension/vector_weigher.hpp"
#ifndef SUNZI_TIER_HAS_IFMA
#include "kernels/extension/half_sums.hpp"
#include "kernels/extension/whole_sums.hpp"
#endif

namespace sunzi::SUNZI_TIER {
namespace {

// Returns use<Sums>(cost) for the best sums that take those sizes.
template <class Use> SUNZI_INLINE auto with_sums(size_t factor_bits, size_t entry_bits, Use use) {
#ifdef SUNZI_TIER_HAS_IFMA
  if (entry_bits <= 50)
    return use.template operator()<DigitSums<NarrowModular>>(costs::whole_product_tenths *
                                                             DigitSums<NarrowModular>::digits_per_factor(factor_bits));
#else
  if (greater(factor_bits, entry_bits) <= WholeSums::most_bits)
    return use.template operator()<WholeSums>(costs::whole_product_tenths);
  if (greater(factor_bits, entry_bits) <= HalfSums::most_bits)
    return use.template operator()<HalfSums>(costs::half_product_tenths);
#endif
  return use.template operator()<DigitSums<WideModular>>(costs::wide_digit_tenths *
                                                         DigitSums<WideModular>::digits_per_factor(factor_bits));
}

} // namespace

constinit const ExtensionKernels extension_kernels{
    true,
    [](size_t factor_bits, size_t entry_bits) {
      return with_sums(factor_bits, entry_bits, []<class>(size_t cost) { return cost; });
    },
    [](const BasisView &basis, const Grouping &grouping) -> Weigher * {
      if (grouping.narrow)
        return new VectorWeigher<NarrowModular>(basis, grouping);
      return new VectorWeigher<WideModular>(basis, grouping);
    },
    [](const Combination &matrix) {
      return with_sums(matrix.factor_bits, matrix.grouping.longest_bits,
                       [&]<class Sums>(size_t) -> Combiner * { return new VectorCombiner<Sums>(matrix); });
    },
    [](const ModTerms &terms) -> ModReconstructor * {
      if (terms.grouping.narrow)
        return new VectorModReconstructor<NarrowLong>(terms);
      return new VectorModReconstructor<WideLong>(terms);
    }};

} // namespace sunzi::SUNZI_TIER

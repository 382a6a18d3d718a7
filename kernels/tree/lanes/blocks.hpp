// How a dense leaf cuts its outputs into blocks, whose sums fill the registers. For the vector tiers.
#pragma once

#include "kernels/dense/arithmetic.hpp"

namespace sunzi::SUNZI_TIER {

// Fewer than four sums would wait for each other, so the blocks are evened out.
template <class A> class Blocks {
public:
  static constexpr size_t most = lesser(8, registers * 3 / 4 * sizeof(Words) / sizeof(typename A::Sum));

  SUNZI_INLINE explicit Blocks(size_t outputs)
      : outputs_(static_cast<unsigned>(outputs)), count_(static_cast<unsigned>(ceil_div(outputs, most))) {}

  // Calls visit(first, size) for each block.
  template <class Visit> SUNZI_INLINE void for_each(Visit visit) const {
    const size_t size = outputs_ / count_, longer = outputs_ % count_;
    for (size_t block = 0, first = 0; block < count_; first += size + (block++ < longer))
      visit(first, size + (block < longer));
  }

private:
  unsigned outputs_, count_;
};

// A leaf's tables have a word for each entry in a batch, and a vector for one integer.
template <size_t Width> SUNZI_INLINE void put_entry(Word *entry, const Word *vector, size_t lane) {
  if constexpr (Width == 1)
    *entry = vector[lane];
  else
    store(entry, load(vector));
}

} // namespace sunzi::SUNZI_TIER

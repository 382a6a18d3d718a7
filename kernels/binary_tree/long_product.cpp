// Depth first, so only the products along one path are held at a time.
#include "kernels/binary_tree/long_product.hpp"

#include "costs/crossovers.hpp"
#include "kernels/mul/product.hpp"
#include "support/scratch.hpp"
#include "support/team.hpp"

#include <algorithm>

namespace sunzi {
namespace {

struct LongProduct {
  std::span<const Limbs> items;
  std::vector<size_t> limbs_before;
  const sunzi_options &options;
  sunzi_options serial_options;
  const Team &team;

  // Of the items from `first` up to `end`. `room` has all their limbs, and need not be used.
  Limbs of(size_t first, size_t end, mp_limb_t *room) const {
    if (end - first == 1)
      return items[first];
    const size_t *before = limbs_before.data(), limbs = before[end] - before[first];
    if (limbs == end - first && limbs <= costs::most_sequential_words) {
      size_t size = 1;
      *room = *items[first].data;
      for (size_t i = first + 1; i < end; ++i)
        size = times_word(room, size, *items[i].data);
      return {room, size};
    }
    const auto middle =
        static_cast<size_t>(std::lower_bound(before + first + 1, before + end - 1, before[first] + limbs / 2) - before);
    Scratch rooms(limbs);
    Limbs halves[2];
    (limbs >= costs::tuned().threads_from_limbs ? team : alone).for_each(2, [&](size_t side) {
      halves[side] =
          side == 0 ? of(first, middle, rooms.data()) : of(middle, end, rooms.data() + before[middle] - before[first]);
    });
    // Below the root the threads have work enough in the two halves.
    multiply(room, halves[0], halves[1], end - first == items.size() ? options : serial_options);
    return Limbs{room, halves[0].size + halves[1].size}.trimmed();
  }
};

} // namespace

LimbVector product_of(std::span<const Limbs> items, const sunzi_options &options) {
  if (items.size() == 1)
    return copy_of(items[0]);
  std::vector<size_t> limbs_before(items.size() + 1);
  for (size_t i = 0; i < items.size(); ++i)
    limbs_before[i + 1] = limbs_before[i] + items[i].size;
  LimbVector product(limbs_before.back());
  const Team team(product.size() >= costs::tuned().threads_from_limbs ? options.threads : 1);
  product.resize(LongProduct{items, std::move(limbs_before), options, options.serial(), team}
                     .of(0, items.size(), product.data())
                     .size);
  return product;
}

} // namespace sunzi

// A search that shares the prime powers of a candidate out among its moduli.
#include "kernels/gentle/hunt/bins.hpp"

#include <algorithm>

namespace sunzi::gentle {
namespace {

// Depth first, from the largest item down. Each packing found lowers the ceiling for the rest of the search.
struct Search {
  struct Bin {
    Word value = 1;
    unsigned halves = 0;
  };

  // A bin that cannot take even the last item wastes its room. The margin covers the rounding of doubles.
  [[nodiscard]] bool has_room(size_t next) const {
    double room = 1;
    for (const Bin &bin : bins) {
      if (bin.value > ceiling)
        return false;
      if (full_product(bin.value, items.back().value) <= ceiling)
        room *= static_cast<double>(ceiling) / static_cast<double>(bin.value);
    }
    for (size_t i = next; i < items.size(); ++i)
      room /= static_cast<double>(items[i].value);
    return room > 0.999;
  }

  // Bins fill in order, so that no packing is met twice.
  void place(size_t next, size_t used) {
    if (items.size() - next < bins.size() - used || !has_room(next))
      return;
    if (next == items.size()) {
      best.resize(bins.size());
      std::ranges::transform(bins, best.begin(), &Bin::value);
      std::ranges::sort(best);
      ceiling = best.back() - 1;
      return;
    }
    const PrimePower &item = items[next];
    for (size_t i = lesser(used + 1, bins.size()); i-- != 0;) {
      const Bin before = bins[i];
      if (full_product(before.value, item.value) > ceiling || (keep_halves && (before.halves | item.halves) == 3))
        continue;
      bins[i] = {before.value * item.value, before.halves | item.halves};
      place(next + 1, greater(used, i + 1));
      bins[i] = before;
    }
  }

  const std::vector<PrimePower> &items;
  bool keep_halves;
  Word ceiling;
  std::vector<Bin> bins;
  std::vector<Word> best;
};

} // namespace

std::vector<Word> pack_bins(std::vector<PrimePower> items, size_t count, Word largest, bool keep_halves) {
  std::ranges::sort(items, std::greater(), &PrimePower::value);
  Search search{items, keep_halves, largest, std::vector<Search::Bin>(count), {}};
  search.place(0, 0);
  return search.best;
}

} // namespace sunzi::gentle

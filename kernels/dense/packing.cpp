#include "kernels/dense/packing.hpp"

#include "tables/thresholds.hpp"

namespace sunzi {

Grouping group_moduli(const Leaf &leaf, Word limit) {
  Grouping grouping{limit};
  for_each_word(leaf, limit, [&](Word word, size_t first, size_t end) {
    ++grouping.words;
    grouping.members = greater(grouping.members, end - first);
    grouping.longest_bits = greater(grouping.longest_bits, bit_length(word));
    grouping.narrow &= word <= largest_narrow_word;
  });
  return grouping;
}

Grouping cheapest_grouping(const Leaf &leaf, size_t narrow_digit_bits, size_t wide_digit_bits) {
  const LaneCosts &costs = thresholds_of(active_tier()).conversions.lanes;
  const size_t narrow = (64 * leaf.limbs / narrow_digit_bits + 1) * costs.narrow_product + costs.narrow_word;
  const size_t wide = (64 * leaf.limbs / wide_digit_bits + 1) * costs.wide_product + costs.wide_word;
  const auto cost = [&](const Grouping &grouping) {
    return grouping.words * (grouping.narrow ? narrow : wide) + (grouping.members > 1 ? leaf.count * costs.member : 0);
  };
  Grouping best{};
  for_each_grouping(leaf, [&](const Grouping &looser) {
    if (best.words == 0 || cost(looser) <= cost(best))
      best = looser;
  });
  return best;
}

Packing::Packing(const Leaf &leaf, const Grouping &grouping) : words_(grouping.words), buffer_(2 * words_ + 1) {
  Word *next_word = buffer_.data(), *next_first = next_word + words_;
  for_each_word(leaf, grouping.limit, [&](Word word, size_t first, size_t) {
    *next_word++ = word;
    *next_first++ = first;
  });
  *next_first = leaf.count;
}

Packing::~Packing() = default;

Word Packing::weight(const Leaf &leaf, size_t w, size_t i) const {
  Word weight = leaf.weights[i];
  for (size_t other = first(w); other < first(w + 1); ++other)
    weight *= other == i ? 1 : leaf.moduli[other];
  return weight;
}

} // namespace sunzi

// Packs greedily under each limit, and lets the costs of the vector kernels choose among the limits.
#include "kernels/dense/packing.hpp"

#include "costs/table.hpp"

namespace sunzi {

Grouping group_moduli(const BasisView &basis, Word limit) {
  Grouping grouping{limit};
  for_each_word(basis, limit, [&](Word word, size_t first, size_t end) {
    ++grouping.words;
    grouping.members = greater(grouping.members, end - first);
    grouping.longest_bits = greater(grouping.longest_bits, bit_length(word));
    grouping.narrow &= word <= largest_narrow_word;
  });
  return grouping;
}

Grouping cheapest_grouping(const BasisView &basis, size_t narrow_digit_bits, size_t wide_digit_bits) {
  const auto &ps = costs::tuned().lane_ps;
  const size_t narrow =
      (64 * basis.limbs / narrow_digit_bits + 1) * ps[costs::lane::narrow_product] + ps[costs::lane::narrow_word];
  const size_t wide =
      (64 * basis.limbs / wide_digit_bits + 1) * ps[costs::lane::wide_product] + ps[costs::lane::wide_word];
  const auto cost = [&](const Grouping &grouping) {
    return grouping.words * (grouping.narrow ? narrow : wide) +
           (grouping.members > 1 ? basis.count * ps[costs::lane::member] : 0);
  };
  Grouping best{};
  for_each_grouping(basis, [&](const Grouping &looser) {
    if (best.words == 0 || cost(looser) <= cost(best))
      best = looser;
  });
  return best;
}

Packing::Packing(const BasisView &basis, const Grouping &grouping) : words_(grouping.words), buffer_(2 * words_ + 1) {
  Word *next_word = buffer_.data(), *next_first = next_word + words_;
  for_each_word(basis, grouping.limit, [&](Word word, size_t first, size_t) {
    *next_word++ = word;
    *next_first++ = first;
  });
  *next_first = basis.count;
}

Packing::~Packing() = default;

Word Packing::weight(const BasisView &basis, size_t w, size_t i) const {
  Word weight = basis.weights[i];
  for (size_t other = first(w); other < first(w + 1); ++other)
    weight *= other == i ? 1 : basis.moduli[other];
  return weight;
}

void Packing::write_cofactor(mp_limb_t *out, const BasisView &basis, size_t term) const {
  const auto limbs = static_cast<mp_size_t>(basis.limbs);
  if (term < words_)
    mpn_divexact_1(out, basis.product, limbs, moduli()[term]);
  out[limbs] = term < words_ ? 0 : -mpn_neg(out, basis.product, limbs);
}

} // namespace sunzi

// Moves a planned tree's values and residues into the form that the gentle kernels take, and back.
#include "kernels/gentle/leaf_group.hpp"

#include <algorithm>

namespace sunzi::gentle {
namespace {

constexpr size_t most_lanes = 8;

} // namespace

LeafGroup::LeafGroup(Deal deal, const Word *weights, mp_limb_t *products, size_t limbs)
    : deal_(std::move(deal)), kernels_(kernels_for(deal_.shape)), splitting_(deal_), joining_(deal_, weights),
      products_(products), limbs_(limbs) {
  assert(deal_.lanes <= most_lanes);
  std::fill_n(products, deal_.lanes * limbs, 0);
  for (const std::vector<size_t> &firsts : deal_.firsts) {
    size_t size = 1;
    products[0] = 1;
    for (const size_t first : firsts)
      for (size_t i = 0; i < deal_.shape.moduli; ++i)
        size = times_word(products, size, deal_.moduli[first + i]);
    products += limbs;
  }
}

size_t LeafGroup::bytes(const RowShape &shape, size_t depth) {
  const size_t lanes = active_kernels().lanes;
  return sizeof(LeafGroup) + Tables::bytes(lanes * depth, splitting_entries(shape)) +
         Tables::bytes(lanes * depth, joining_entries(shape)) + Deal::bytes(lanes, depth);
}

size_t LeafGroup::scratch_words() const {
  return deal_.residue_words() + deal_.lanes * limbs_ + kernels_.scratch_words(joining_.rows(nullptr), limbs_);
}

// A row that is missing counts as R, so a short leaf's fraction is divided by it.
void LeafGroup::descend(Word *residues, size_t stride, const mp_limb_t *fractions, bool negative, Word *scratch) const {
  IntegerView tops[most_lanes];
  Word *next = scratch + deal_.residue_words();
  for (size_t lane = 0; lane < deal_.lanes; ++lane, next += limbs_) {
    const size_t bits = deal_.firsts[lane].size() * deal_.shape.bits() + guard_digits * deal_.shape.digit_bits;
    extract_limbs(next, limbs_for(bits), {fractions + lane * limbs_, limbs_}, 64 * limbs_ - bits);
    tops[lane] = {next, trimmed_size(next, limbs_for(bits)), false};
  }
  kernels_.descend(scratch, tops, negative, splitting_.rows(deal_.places.data()), next);
  deal_.scatter(residues, stride, scratch);
}

void LeafGroup::ascend(mp_limb_t *sums, const Word *residues, size_t stride, Word *scratch) const {
  deal_.gather(scratch, residues, stride);
  IntegerSlot slots[most_lanes];
  for (size_t lane = 0; lane < deal_.lanes; ++lane)
    slots[lane].limbs = sums + lane * limbs_;
  kernels_.ascend(slots, limbs_, scratch, joining_.rows(deal_.places.data()), scratch + deal_.residue_words());
  for (size_t lane = 0; lane < deal_.lanes; ++lane)
    if (slots[lane].negative)
      mpn_add_n(slots[lane].limbs, slots[lane].limbs, products_ + lane * limbs_, mp_size(limbs_));
}

} // namespace sunzi::gentle

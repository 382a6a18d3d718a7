// What the callers of the kernels share: a last group that is not full, and the integers that stay in doubt.
#pragma once

#include "kernels/basis/runs.hpp"
#include "kernels/extension/kernels.hpp"

#include <bit>

namespace sunzi {

// For kernels that may work on batch_grain integers: the first n of the residues, in `tile` and followed by zeros.
inline Residues padded(Word *tile, const Residues &residues, size_t n) {
  std::fill_n(tile, residues.count * batch_grain, 0);
  copies().read(tile, batch_grain, residues, n);
  return Residues::of_words(tile, batch_grain, residues.moduli, residues.count);
}

// Calls visit(j, k) for each doubtful integer k, which is the j-th.
template <class Visit> void for_each_doubt(Doubts doubts, const Visit &visit) {
  for (size_t j = 0; doubts != 0; doubts &= doubts - 1)
    visit(j++, static_cast<size_t>(trailing_zeros(doubts)));
}

// Reconstructs them, and calls visit(j, x) for each, perhaps from several threads.
template <class Visit>
void settle(Doubts doubts, const Residues &residues, sunzi_range range, const PlannedBasis &basis, const Visit &visit) {
  const size_t n = std::popcount(doubts);
  if (doubts == low_mask(n))
    return visit_integers(residues, n, range, basis, visit);
  Scratch tile(residues.count * n);
  for_each_doubt(doubts, [&](size_t j, size_t k) {
    for (size_t i = 0; i < residues.count; ++i)
      tile.data()[i * n + j] = residues.get(i, k);
  });
  visit_integers(Residues::of_words(tile.data(), n, residues.moduli, residues.count), n, range, basis, visit);
}

} // namespace sunzi

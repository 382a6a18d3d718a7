#include "cra/images.hpp"

#include <numeric>

namespace sunzi::cra {

void Images::reserve(size_t count) {
  if (full_product(count, length_) > rows_.max_size() / 2)
    throw std::bad_alloc();
  if (count > moduli_.capacity())
    moduli_.reserve(greater(count, 2 * moduli_.capacity()));
  if (count * length_ > rows_.capacity())
    rows_.reserve(greater(count * length_, 2 * rows_.capacity()));
}

void Images::add(Word modulus, const Word *residues) {
  reserve(count() + 1);
  moduli_.push_back(modulus);
  rows_.insert(rows_.end(), residues, residues + length_);
}

void Images::truncate(size_t count) {
  moduli_.resize(count);
  rows_.resize(count * length_);
  if (count == 0) {
    moduli_.shrink_to_fit();
    rows_.shrink_to_fit();
  }
}

std::unique_ptr<const PlannedBasis> Images::basis(size_t first, sunzi_options options) const {
  // A few integers do not repay the tables of spectra.
  constexpr size_t least_cached_integers = 4, least_tree_moduli = 128;
  if (length_ < least_cached_integers && count() - first >= least_tree_moduli && is_unforced(options))
    options.strategy = SUNZI_STRATEGY_WRAPPED;
  const std::span moduli = std::span(moduli_).subspan(first);
  try {
    return std::make_unique<PlannedBasis>(std::vector(moduli.begin(), moduli.end()), active_tier(),
                                          thresholds_of(active_tier()).conversions, options);
  } catch (const SharedFactor &shared) {
    const Word a = moduli[shared.first], b = moduli[shared.second];
    fail(SUNZI_NOT_COPRIME, "the moduli %" PRI_WORD " and %" PRI_WORD " share the factor %" PRI_WORD, a, b,
         std::gcd(a, b));
  }
}

} // namespace sunzi::cra

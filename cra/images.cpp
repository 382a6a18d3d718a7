// Images only grow or are cut short. A basis for them is made afresh each time, since the moduli change.
#include "cra/images.hpp"

#include "kernels/basis/runs.hpp"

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
  // A few rows are kept for the next images.
  if (count == 0 && rows_.capacity() + moduli_.capacity() > costs::most_kept_image_words) {
    moduli_.shrink_to_fit();
    rows_.shrink_to_fit();
  }
}

Integer Images::reconstruct(Integers &xs, const sunzi_options &options) const {
  const auto all = basis(0, options);
  xs.resize(length_);
  reconstruct_integers(as_array(xs), WordRows{rows_.data(), length_}, count() != 0 ? length_ : 0, SUNZI_SIGNED, *all);
  return Integer(magnitude(all->product()));
}

std::unique_ptr<const PlannedBasis> Images::basis(size_t first, sunzi_options options) const {
  if (length_ < costs::least_cached_integers && count() - first >= costs::least_uncached_moduli && is_unforced(options))
    options.strategy = SUNZI_STRATEGY_WRAPPED;
  const std::span moduli = std::span(moduli_).subspan(first);
  try {
    return std::make_unique<PlannedBasis>(std::vector(moduli.begin(), moduli.end()), options);
  } catch (const Failure &shared) {
    if (shared.status != SUNZI_NOT_COPRIME)
      throw;
    fail_at({.factor = {&shared.word_factor, 1}}, SUNZI_NOT_COPRIME,
            "the moduli %" PRI_WORD " and %" PRI_WORD " share the factor %" PRI_WORD, moduli[shared.first],
            moduli[shared.second], shared.word_factor);
  }
}

} // namespace sunzi::cra

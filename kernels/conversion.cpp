// These stay out of the tiers' files, whose copy the linker might keep for every tier.
#include "kernels/conversion.hpp"

#include "support/scratch.hpp"

namespace sunzi {

Conversion::Conversion() = default;
Conversion::~Conversion() = default;
Reducer::Reducer() = default;
Reducer::~Reducer() = default;
Reconstructor::Reconstructor() = default;
Reconstructor::~Reconstructor() = default;

void Reducer::reduce_to(const Residues &residues, const IntegerView *xs, size_t n, Word *scratch) const {
  Scratch tile(residues.count * lesser(n, batch_grain));
  for (size_t k = 0; k < n; k += batch_grain) {
    const size_t size = lesser(batch_grain, n - k);
    reduce(tile.data(), size, xs + k, size, scratch);
    copies().write(residues.from(k), tile.data(), size, size);
  }
}

void Reconstructor::reconstruct_from(IntegerSlot *xs, const Residues &residues, size_t n, sunzi_range range,
                                     Word *scratch) const {
  Scratch tile(residues.count * lesser(n, batch_grain));
  for (size_t k = 0; k < n; k += batch_grain) {
    const size_t size = lesser(batch_grain, n - k);
    copies().read(tile.data(), size, residues.from(k), size);
    reconstruct(xs + k, tile.data(), size, size, range, scratch);
  }
}

} // namespace sunzi

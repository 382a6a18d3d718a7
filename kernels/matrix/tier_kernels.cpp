#include "kernels/matrix/elimination.hpp"

namespace sunzi::SUNZI_TIER {
namespace {

template <class Ring>
void pack(uint64_t *panels, size_t depth, const uint64_t *entries, size_t rows, size_t columns, uint64_t m) {
  constexpr size_t width = Tiles<Ring>::panel_columns;
  const Tiles<Ring> tiles(m);
  for (size_t j = 0; j < columns; j += width)
    for (size_t i = 0; i < rows; ++i)
      tiles.encode(panels + j * depth + i * width, entries + i * columns + j, lesser(width, columns - j));
}

template <class Ring>
void multiply(uint64_t *entries, size_t rows, size_t depth, size_t columns, const uint64_t *panels, uint64_t m,
              uint64_t *scratch) {
  constexpr size_t width = Tiles<Ring>::panel_columns;
  const Tiles<Ring> tiles(m);
  const Target a{scratch, matrix::padded_row_words(depth)}, c{a[rows], matrix::padded_row_words(columns)};
  for (size_t i = 0; i < rows; ++i)
    tiles.encode(a[i], entries + i * depth, depth);
  for (size_t j = 0; j < columns; j += width)
    tiles.multiply(c.at(0, j), Into::place, a, {panels + j * depth, width}, rows, depth, lesser(width, columns - j));
  for (size_t i = 0; i < rows; ++i)
    for (size_t j = 0; j < columns; j += lanes)
      store_upto(entries + i * columns + j, tiles.to_residue(tiles.get(c[i] + j)), columns - j);
}

template <class Ring> uint64_t determinant(const uint64_t *entries, size_t n, uint64_t prime, uint64_t *scratch) {
  return Elimination<Ring>(n, prime, scratch).determinant(entries);
}

template <class Ring>
constexpr matrix::Kernels kernels_of{Ring::modulus_bits, Tiles<Ring>::panel_columns, pack<Ring>, multiply<Ring>,
                                     determinant<Ring>};

} // namespace

#if defined(SUNZI_TIER_IS_SCALAR) || defined(SUNZI_TIER_HAS_IFMA)
constinit const matrix::TierKernels matrix_kernels{nullptr, kernels_of<WordRing>};
#else
constinit const matrix::TierKernels matrix_kernels{&kernels_of<HalfWordRing>, kernels_of<WordRing>};
#endif

} // namespace sunzi::SUNZI_TIER

// Compiled once per tier: its table of kernels for matrices modulo a word, on each of the tier's rings.
#include "kernels/matrix/elimination.hpp"
#include "kernels/matrix/substitution.hpp"

#ifdef SUNZI_TIER_HAS_QUARTERS
#include "kernels/matrix/quarters.hpp"
#endif

#include <initializer_list>

namespace sunzi::SUNZI_TIER {
namespace {

template <class Ring>
void pack(Word *panels, size_t depth, size_t first, const Word *entries, size_t rows, size_t columns, Word m) {
  constexpr size_t width = Tiles<Ring>::panel_columns;
  const Tiles<Ring> tiles(m);
  for (size_t j = 0; j < columns; j += width)
    for (size_t i = 0; i < rows; ++i)
      tiles.encode(panels + j * depth + (first + i) * width, entries + i * columns + j, lesser(width, columns - j));
}

template <class Ring>
void multiply(Word *entries, size_t rows, size_t depth, size_t columns, const Word *panels, Word m, Word *scratch) {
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

template <class Ring> Word determinant(const Word *entries, size_t n, Word prime, Word *scratch) {
  return Elimination<Ring>(n, prime, scratch + matrix::factor_scratch_words(n), false, scratch)
      .run(entries)
      .determinant;
}

template <class Ring>
matrix::Factoring factor(Word *factors, const Word *entries, size_t n, Word prime, Word *scratch) {
  return Elimination<Ring>(n, prime, factors, true, scratch).run(entries);
}

// An entry takes the denominators above it on the way down, and those below it on the way back.
template <class Ring>
Word clear_denominators(Word *entries, const Word *nums, const Word *dens, size_t n, Word m, Word *products) {
  const Tiles<Ring> tiles(m);
  const auto zero = from_bits<typename Ring::Value>(zeros());
  for (const bool down : {true, false}) {
    for (size_t j = 0; j < n; j += lanes)
      store_bits(products + j, tiles.from_entry(Words(1)));
    for (size_t i = 0; i < n; ++i)
      for (size_t j = 0, k = (down ? i : n - 1 - i) * n; j < n; j += lanes, k += lanes) {
        const auto product = tiles.get(products + j);
        const auto times = [&](const Word *x) {
          return tiles.plus_product(zero, product, tiles.from_entry(load_upto(x + k, n - j)));
        };
        store_upto(entries + k, tiles.to_residue(times(down ? nums : entries)), n - j);
        store_bits(products + j, times(dens));
      }
  }
  const Divisor divisor = make_divisor(m);
  Word all = shifted_one(divisor);
  for (size_t j = 0; j < n; ++j)
    all = shifted_product(tiles.residue_at(products + j), all, divisor);
  return all >> divisor.shift;
}

template <class Ring>
constexpr matrix::ProductKernels products_of{Tiles<Ring>::panel_columns, 1, pack<Ring>, multiply<Ring>};

template <class Ring>
constexpr matrix::Kernels kernels_of{products_of<Ring>, Ring::modulus_bits, determinant<Ring>,
                                     factor<Ring>,      substitute<Ring>,   clear_denominators<Ring>};

} // namespace

#if defined(SUNZI_TIER_IS_SCALAR)
constinit const matrix::TierKernels matrix_kernels{nullptr, kernels_of<WordRing>, nullptr};
#elif defined(SUNZI_TIER_MULTIPLIES_INTEGERS)
constinit const matrix::TierKernels matrix_kernels{nullptr, kernels_of<WordRing>, &products_of<PlainRing>};
#elif defined(SUNZI_TIER_HAS_QUARTERS)
constexpr matrix::ProductKernels quarters{Quarters::panel_columns, Quarters::depth_grain, Quarters::pack,
                                          Quarters::multiply};
constinit const matrix::TierKernels matrix_kernels{&kernels_of<HalfWordRing>, kernels_of<WordRing>,
                                                   &products_of<PlainRing>, &quarters};
#else
constinit const matrix::TierKernels matrix_kernels{&kernels_of<HalfWordRing>, kernels_of<WordRing>,
                                                   &products_of<PlainRing>};
#endif

} // namespace sunzi::SUNZI_TIER

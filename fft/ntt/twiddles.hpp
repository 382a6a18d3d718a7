// Where twiddles are kept, and how those beyond the tables are derived.
//
// Levels whose blocks span several vectors are "vertical": a block's three twiddles are broadcast from three planes.
// The levels within a vector are the "leaf". They run on tiles of `lanes` vectors, transposed so that each lane has a
// block of its own, and take lanes - 1 vectors of twiddles to a tile.
#pragma once

#include "fft/ntt/butterflies.hpp"

namespace sunzi::SUNZI_TIER {

constexpr size_t least_row_points = 16 * lanes, most_row_points = lanes == 8 ? 2048 : 1024;
constexpr size_t tile_points = lanes * lanes, tile_codes = (lanes - 1) * lanes;

// The extra cache line keeps the planes in different sets.
constexpr size_t tabled_blocks = ntt::tabled_points / (4 * lanes), tabled_plane = tabled_blocks + 8;
constexpr size_t tabled_tiles = ntt::tabled_points / tile_points;
static_assert(3 * tabled_plane + tabled_tiles * tile_codes <= sizeof ntt::Roots::codes / 8);

// Three planes, from some block on.
struct Planes {
  const Word *codes;
  size_t distance;

  [[nodiscard]] SUNZI_INLINE Powers at(size_t block, const Field &field) const {
    return {field.twiddle(Words(codes[block])), field.twiddle(Words(codes[distance + block])),
            field.twiddle(Words(codes[2 * distance + block]))};
  }
};

// w, w^2 and w^3.
struct ScalarPowers {
  Word of[3];

  SUNZI_INLINE ScalarPowers(Word w, const ntt::Prime &prime) : of{w, prime.times(w, w), 0} {
    of[2] = prime.times(of[1], w);
  }
};

SUNZI_INLINE Powers powers_of_block(size_t block, const Field &field, const ntt::Roots &roots) {
  if (block < tabled_blocks)
    return Planes{roots.codes, tabled_plane}.at(block, field);
  const ScalarPowers w(roots.root(2 * block), roots);
  const Word codes[3] = {Field::encode(w.of[0], roots), Field::encode(w.of[1], roots), Field::encode(w.of[2], roots)};
  return Planes{codes, 1}.at(0, field);
}

// The twiddles of one leaf block: its three powers, then on eight lanes the roots of its four quarters.
SUNZI_INLINE void leaf_twiddles(Word (&w)[7], size_t block, const ntt::Prime &prime) {
  const ScalarPowers powers(prime.root(2 * block), prime);
  for (size_t k = 0; k < lanes - 1; ++k)
    w[k] = k < 3 ? powers.of[k] : prime.root(4 * block + k - 3);
}

// Each vector of `codes`, one in `stride`, times a constant.
template <bool lasting>
SUNZI_INLINE void scale_codes(Word *out, const Word *codes, size_t words, size_t stride, Word w,
                              const ntt::Roots &roots) {
  const Field field(roots);
  const Twiddle factor = field.twiddle(Words(Field::encode_factor(w, roots)));
  for (size_t i = 0; i < words; i += stride) {
    const Words code = field.times_code(load(codes + i), factor);
    store(out + i, lasting ? field.lasting_code(code) : code);
  }
}

// The codes of `blocks` blocks from `first` on, from those at the table's start. first is a multiple of blocks.
template <bool lasting>
void derive_planes(Word *out, size_t distance, size_t first, size_t blocks, const ntt::Roots &roots) {
  const ScalarPowers w(roots.root(2 * first), roots);
  for (size_t k = 0; k < 3; ++k)
    scale_codes<lasting>(out + k * distance, roots.codes + k * tabled_plane, blocks, lanes, w.of[k], roots);
}

template <bool lasting> void derive_tiles(Word *out, size_t first, size_t tiles, const ntt::Roots &roots) {
  Word w[7];
  leaf_twiddles(w, first * lanes, roots);
  for (size_t k = 0; k < lanes - 1; ++k)
    scale_codes<lasting>(out + k * lanes, roots.codes + 3 * tabled_plane + k * lanes, tiles * tile_codes, tile_codes,
                         w[lesser(k, 3)], roots);
}

inline void fill_codes(ntt::Roots &roots) {
  roots.fourth_root_code = Field::encode(roots.root(1), roots);
  for (size_t k = 0; k < 2 * 16; ++k)
    roots.cube_root_codes[k / 16][k % 16] = Field::encode(roots.cube_roots[(k / 16 + 1) * (k % 16) % 3], roots);

  Word *leaf = roots.codes + 3 * tabled_plane, w[7];
  for (size_t block = 0; block < lanes; ++block) {
    const ScalarPowers powers(roots.root(2 * block), roots);
    leaf_twiddles(w, block, roots);
    for (size_t k = 0; k < 3; ++k)
      roots.codes[k * tabled_plane + block] = Field::encode(powers.of[k], roots);
    for (size_t k = 0; k < lanes - 1; ++k)
      leaf[k * lanes + block] = Field::encode(w[k], roots);
  }
  for (size_t done = lanes; done < tabled_blocks; done *= 2)
    derive_planes<true>(roots.codes + done, tabled_plane, done, done, roots);
  for (size_t done = 1; lanes > 1 && done < tabled_tiles; done *= 2)
    derive_tiles<true>(leaf + done * tile_codes, done, done, roots);
}

// All the twiddles of one row.
class RowTwiddles {
public:
  const Planes *last = levels_; // the lowest vertical radix-4 step; those above come before it
  const Word *leaf;

  SUNZI_INLINE RowTwiddles(size_t points, size_t block, const ntt::Roots &roots) {
    Word *free = derived_;
    for (size_t level = 0, blocks = 1; blocks * lanes < points; ++level, blocks *= 4) {
      levels_[level] = {roots.codes + block * blocks % tabled_blocks, tabled_plane};
      last = levels_ + level;
      if (block * blocks >= tabled_blocks) {
        levels_[level] = {free, greater(blocks, lanes)};
        derive_planes<false>(free, levels_[level].distance, block * blocks, blocks, roots);
        free += 3 * levels_[level].distance;
      }
    }
    const size_t tiles = points / tile_points;
    leaf = roots.codes + 3 * tabled_plane + block * tiles % tabled_tiles * tile_codes;
    if (lanes > 1 && block * tiles >= tabled_tiles) {
      derive_tiles<false>(free, block * tiles, tiles, roots);
      leaf = free;
    }
  }

private:
  Planes levels_[5];
  alignas(64) Word derived_[most_row_points + 6 * lanes];
};

} // namespace sunzi::SUNZI_TIER

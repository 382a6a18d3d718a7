// On the device, a piece is its results, then its operands, then scratch.
#include "kernels/gpu/transfers.hpp"

#include "costs/crossovers.hpp"
#include "simd/prefetch.hpp"
#include "support/mpz.hpp"

#include <algorithm>

namespace sunzi::gpu {
namespace {

// The limbs of an mpz are asked for so many integers before they are copied.
constexpr size_t integers_ahead = 8;

// Magnitudes are followed by their signs, a byte each.
size_t packed_words(size_t count, size_t limbs) { return count * limbs + ceil_div(count, 8); }
Magnitudes packed_at(Array words, size_t count, size_t limbs) {
  return {words, limbs, {words.buffer, 8 * (words.offset + count * limbs)}};
}

// How many of the integers that are left to take, if each has so many words to transfer, and of scratch.
size_t piece_integers(size_t left, Room room, size_t moved, size_t scratch) {
  const size_t ample =
      round_up(room.usual_words / moved + 1, costs::least_device_piece_integers) + costs::device_piece_skew_integers;
  const size_t affordable = lesser(room.most_words, costs::most_device_piece_words) / (moved + scratch);
  return std::clamp<size_t>(lesser(ample, affordable), 1, left);
}

void prefetch_limbs(mpz_srcptr x, size_t limbs) {
  // The CPU finds its own way along a long one.
  for (size_t j = 0; j < lesser(limbs, 64); j += 8)
    prefetch_near(x->_mp_d, static_cast<std::ptrdiff_t>(8 * j));
}

} // namespace

Piece Reduction::measured(size_t first, size_t count) const {
  Piece piece{first, count, 0, 0};
  if (xs_.nums == nullptr) {
    // Limbs that are zero in all of them stay behind.
    for (size_t k = first, &used = piece.limbs[0]; k < first + count && used < xs_.limbs; ++k)
      used += trimmed_size(xs_.magnitudes + k * xs_.limbs + used, xs_.limbs - used);
  } else {
    // They are padded to one length, so the piece ends where that would be mostly waste.
    size_t used = costs::device_padding_words;
    for (piece.count = 0; piece.count < count; ++piece.count) {
      const size_t num = mpz_size(part(0, first + piece.count));
      const size_t den = sides_ == 2 ? mpz_size(part(1, first + piece.count)) : 0;
      const size_t above = greater(piece.limbs[0], num), below = greater(piece.limbs[1], den);
      used += 4 * (num + den + depth);
      if ((piece.count + 1) * (above + below) > used)
        break;
      piece.limbs[0] = above;
      piece.limbs[1] = below;
    }
  }
  size_t operands = 0;
  for (size_t side = 0; side < sides_; ++side)
    operands += packed_words(piece.count, piece.limbs[side]);
  const size_t scratch = way_for_(greater(piece.limbs[0], piece.limbs[1])).scratch_words + (sides_ - 1) * target_.rows;
  piece.words = residue_words(piece.count) + flag_words() + operands + piece.count * scratch;
  piece.staging_words = xs_.nums != nullptr ? flag_words() + operands : 0;
  return piece;
}

// The size of a piece depends on its longest integer, so the first guess may have to shrink.
Piece Reduction::cut(size_t first, Room room) const {
  Piece piece = measured(first, 1);
  for (size_t most = n_ - first;; most = piece.count - 1) {
    const size_t moved = residue_words(1) + piece.limbs[0] + piece.limbs[1] + 1,
                 each = ceil_div(piece.words, piece.count);
    piece = measured(first, piece_integers(most, room, moved, each - lesser(each, moved)));
    if (piece.words <= lesser(room.most_words, costs::most_device_piece_words) || piece.count == 1)
      return piece;
  }
}

void Reduction::start(Chain &chain, Array arena, Word *staging, const Piece &piece) const {
  const size_t n = piece.count;
  const Array flags = arena + residue_words(n);
  Array next = flags + flag_words();
  staging += flag_words();
  Magnitudes sides[2] = {};
  for (size_t side = 0; side < sides_; ++side) {
    const size_t limbs = piece.limbs[side], words = packed_words(n, limbs);
    sides[side] = packed_at(next, n, limbs);
    if (xs_.nums != nullptr) {
      auto *negative = reinterpret_cast<unsigned char *>(staging + n * limbs);
      for (size_t k = 0; k < n; ++k) {
        prefetch_limbs(part(side, piece.first + lesser(k + integers_ahead, n - 1)), limbs);
        const IntegerView x = view_of(part(side, piece.first + k));
        std::fill(std::copy_n(x.limbs, x.size, staging + k * limbs), staging + (k + 1) * limbs, 0);
        negative[k] = x.negative ? 1 : 0;
      }
      chain.write(next, {staging, 8 * n * limbs + n});
      staging += words;
    } else {
      chain.write(next, {xs_.magnitudes + piece.first * xs_.limbs, 8 * limbs, n, 8 * xs_.limbs});
      if (xs_.negative != nullptr)
        chain.write(next + n * limbs, {xs_.negative + piece.first, n});
      else
        sides[side].negative = {};
    }
    next = next + words;
  }
  const Reducing way = way_for_(greater(piece.limbs[0], piece.limbs[1]));
  const Rows residues = target_.host != nullptr ? Rows{arena, n} : Rows{target_.device + piece.first, target_.stride};
  launch_reduce(chain, residues, sides[0], n, next, way);
  if (sides_ == 1)
    return;
  const Rows dens{next + n * way.scratch_words, n};
  launch_reduce(chain, dens, sides[1], n, next, way);
  launch_divide(chain, residues, {flags.buffer, 2 * flags.offset}, dens, n, way.tables);
}

void Reduction::fetch(Chain &chain, Array arena, Word *staging, const Piece &piece) const {
  if (target_.host != nullptr)
    chain.read({target_.host + piece.first, 8 * piece.count, target_.rows, 8 * target_.stride}, arena);
  chain.read({staging, (sides_ - 1) * sizeof(cl_uint) * target_.rows}, arena + residue_words(piece.count));
}

void Reduction::unpack(const Word *staging, const Piece & /*piece*/) const {
  for (size_t i = 0; sides_ == 2 && i < target_.rows; ++i)
    if ((staging[i / 2] >> i % 2 * 32 & 1) != 0)
      target_.bad[i] = 1;
}

Piece Reconstruction::cut(size_t first, Room room) const {
  const size_t rows = way_.tables.count,
               count = piece_integers(n_ - first, room, rows + limbs_ + 1, way_.scratch_words);
  const size_t packed = packed_words(count, limbs_);
  return {first, count, packed + count * (rows + way_.scratch_words), xs_.integers != nullptr ? packed : 0};
}

void Reconstruction::start(Chain &chain, Array arena, Word * /*staging*/, const Piece &piece) const {
  const size_t n = piece.count, rows = way_.tables.count;
  const Array residues = arena + packed_words(n, limbs_);
  chain.write(residues, {residues_ + piece.first, 8 * n, rows, 8 * stride_});
  launch_reconstruct(chain, packed_at(arena, n, limbs_), {residues, n}, n, range_, residues + rows * n, way_);
}

void Reconstruction::fetch(Chain &chain, Array arena, Word *staging, const Piece &piece) const {
  const size_t n = piece.count;
  if (xs_.integers != nullptr)
    return chain.read({staging, 8 * n * limbs_ + n}, arena);
  chain.read({xs_.magnitudes + piece.first * xs_.limbs, 8 * limbs_, n, 8 * xs_.limbs}, arena);
  if (xs_.negative != nullptr)
    chain.read({xs_.negative + piece.first, n}, arena + n * limbs_);
}

void Reconstruction::unpack(const Word *staging, const Piece &piece) const {
  const size_t n = piece.count;
  if (xs_.integers == nullptr) {
    for (size_t k = piece.first; limbs_ < xs_.limbs && k < piece.first + n; ++k)
      std::fill_n(xs_.magnitudes + k * xs_.limbs + limbs_, xs_.limbs - limbs_, 0);
    return;
  }
  const auto *negative = reinterpret_cast<const unsigned char *>(staging + n * limbs_);
  mpz_ptr xs = xs_.integers + piece.first;
  for (size_t k = 0; k < n; ++k, staging += limbs_) {
    prefetch_limbs(xs + lesser(k + integers_ahead, n - 1), limbs_);
    assign_signed(xs + k, IntegerView{staging, trimmed_size(staging, limbs_), negative[k] != 0});
  }
}

} // namespace sunzi::gpu

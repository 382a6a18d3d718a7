// A piece travels as one block of words each way.
#include "kernels/gpu/transfers.hpp"

namespace sunzi::gpu {
namespace {

// Magnitudes are followed by their signs, a byte each.
size_t packed_words(size_t count, size_t limbs) { return count * limbs + ceil_div(count, 8); }
Magnitudes packed_at(Array words, size_t count, size_t limbs) {
  return {words, limbs, {words.buffer, 8 * (words.offset + count * limbs)}};
}

} // namespace

// A piece's integers are padded to one length, so it ends where that would be mostly waste.
Piece Reduction::cut(size_t first, size_t words) const {
  Piece piece{first, 0, 0, 0, 0};
  for (size_t used = 0; first + piece.count < n_;) {
    Piece next = piece;
    ++next.count;
    next.in_words = 0;
    for (size_t side = 0; side < sides_; ++side) {
      const size_t size = (*parts_[side])(first + piece.count).size;
      used += size + depth;
      next.limbs[side] = greater(next.limbs[side], size);
      next.in_words += packed_words(next.count, next.limbs[side]);
    }
    next.out_words = residue_words(next.count) + (sides_ - 1) * ceil_div(tables_.count, 2);
    next.scratch_words = (sides_ - 1) * next.count * tables_.count;
    if (piece.count != 0 && (next.words() > words || next.in_words > 4 * used + (1 << 16)))
      break;
    piece = next;
  }
  return piece;
}

void Reduction::pack(Word *in, const Piece &piece) const {
  for (size_t side = 0; side < sides_; in += packed_words(piece.count, piece.limbs[side++])) {
    const size_t limbs = piece.limbs[side];
    auto *negative = reinterpret_cast<unsigned char *>(in + piece.count * limbs);
    for (size_t k = 0; k < piece.count; ++k) {
      const IntegerView x = (*parts_[side])(piece.first + k);
      copy_limbs(in + k * limbs, limbs, {x.limbs, x.size});
      negative[k] = x.negative ? 1 : 0;
    }
  }
}

void Reduction::launch(Chain &chain, Array out, Array in, Array scratch, const Piece &piece) const {
  const size_t n = piece.count;
  const Rows residues = target_.host != nullptr ? Rows{out, n} : Rows{target_.device + piece.first, target_.stride};
  launch_reduce(chain, residues, packed_at(in, n, piece.limbs[0]), n, tables_);
  if (sides_ == 1)
    return;
  launch_reduce(chain, {scratch, n}, packed_at(in + packed_words(n, piece.limbs[0]), n, piece.limbs[1]), n, tables_);
  launch_divide(chain, residues, {out.buffer, 2 * (out.offset + residue_words(n))}, {scratch, n}, n, tables_);
}

void Reduction::unpack(const Word *out, const Piece &piece) const {
  for (size_t i = 0; i < tables_.count; ++i) {
    if (target_.host != nullptr)
      std::copy_n(out + i * piece.count, piece.count, target_.host + i * target_.stride + piece.first);
    if (sides_ == 2 && (out[residue_words(piece.count) + i / 2] >> i % 2 * 32 & 1) != 0)
      target_.bad[i] = 1;
  }
}

Piece Reconstruction::cut(size_t first, size_t words) const {
  const size_t limbs = tree_.levels.back().limbs, scratch = tree_.scratch_words_per_integer();
  const size_t count = std::clamp<size_t>(words / (tables_.count + limbs + 1 + scratch), 1, n_ - first);
  return {first, count, count * tables_.count, packed_words(count, limbs), count * scratch, {limbs}};
}

void Reconstruction::pack(Word *in, const Piece &piece) const {
  for (size_t i = 0; i < tables_.count; ++i)
    std::copy_n(residues_ + i * stride_ + piece.first, piece.count, in + i * piece.count);
}

void Reconstruction::launch(Chain &chain, Array out, Array in, Array scratch, const Piece &piece) const {
  launch_reconstruct(chain, packed_at(out, piece.count, piece.limbs[0]), {in, piece.count}, piece.count, range_,
                     scratch, tables_, tree_);
}

void Reconstruction::unpack(const Word *out, const Piece &piece) const {
  const size_t limbs = piece.limbs[0];
  const auto *negative = reinterpret_cast<const unsigned char *>(out + piece.count * limbs);
  for (size_t k = 0; k < piece.count; ++k)
    take_(piece.first + k, {out + k * limbs, trimmed_size(out + k * limbs, limbs), negative[k] != 0});
}

} // namespace sunzi::gpu

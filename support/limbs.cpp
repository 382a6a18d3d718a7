// Modulo 2^bits - 1, a long number is the sum of its laps of that many bits.
#include "support/limbs.hpp"

#include <algorithm>
#include <iterator>

namespace sunzi {
namespace {

mp_limb_t top_limb_mask(size_t bits) { return ~mp_limb_t{0} >> (-bits % 64); }

// 2^bits - 1 is the other name of zero.
void settle_all_ones(mp_limb_t *r, size_t bits) {
  const size_t top = limbs_for(bits) - 1;
  if (r[top] == top_limb_mask(bits) && std::all_of(r, r + top, [](mp_limb_t limb) { return ~limb == 0; }))
    std::fill_n(r, top + 1, 0);
}

// r += the `bits` bits of x from first_bit on, keeping r < 2^bits.
void add_lap(mp_limb_t *r, size_t bits, Limbs x, size_t first_bit) {
  constexpr size_t piece_limbs = 256;
  const size_t size = limbs_for(bits), live = lesser(size, x.size - first_bit / 64);
  mp_limb_t piece[piece_limbs], carry = 0;
  for (size_t done = 0; done < live; done += piece_limbs) {
    const size_t count = lesser(piece_limbs, live - done);
    extract_limbs(piece, count, x, first_bit + 64 * done);
    if (done + count == size)
      piece[count - 1] &= top_limb_mask(bits);
    carry += add_limbs(r + done, size - done, {piece, count});
  }
  if (carry != 0 || r[size - 1] > top_limb_mask(bits)) {
    r[size - 1] &= top_limb_mask(bits);
    mpn_add_1(r, r, mp_size(size), 1);
  }
}

} // namespace

mp_limb_t add_limbs(mp_limb_t *r, size_t size, Limbs x) {
  const size_t count = lesser(size, x.size);
  return count == 0 ? 0 : mpn_add(r, r, mp_size(size), x.data, mp_size(count));
}

void copy_limbs(mp_limb_t *r, size_t size, Limbs x) {
  const size_t count = lesser(size, x.size);
  std::fill_n(std::copy_n(x.data, count, r), size - count, 0);
}

void extract_limbs(mp_limb_t *r, size_t size, Limbs x, size_t first_bit) {
  const Limbs from = x.part(first_bit / 64);
  const size_t count = lesser(size, from.size);
  const auto shift = static_cast<unsigned>(first_bit % 64);
  if (shift == 0 || count == 0)
    return copy_limbs(r, size, from);
  mpn_rshift(r, from.data, mp_size(count), shift);
  if (count < from.size)
    r[count - 1] |= from.data[count] << (64 - shift);
  std::fill(r + count, r + size, 0);
}

std::vector<Limbs> views_of(const std::vector<LimbVector> &numbers) {
  std::vector<Limbs> views(numbers.size());
  std::ranges::transform(numbers, views.begin(), [](const LimbVector &x) { return trimmed(x); });
  return views;
}

uint128 bits_below(Limbs x, size_t bit) {
  // An index below 0 wraps round, and so is outside x too.
  const auto limb = [x](size_t j) { return j < x.size ? x.data[j] : 0; };
  const size_t top = bit / 64, shift = bit % 64;
  return join_words(low_word(join_words(limb(top), limb(top - 1)) >> shift),
                    low_word(join_words(limb(top - 1), limb(top - 2)) >> shift));
}

void add_cyclic(mp_limb_t *r, size_t bits, Limbs x) {
  for (size_t first_bit = 0; first_bit / 64 < x.size; first_bit += bits)
    add_lap(r, bits, x, first_bit);
  settle_all_ones(r, bits);
}

void fold_cyclic(mp_limb_t *r, size_t bits, Limbs x) {
  // Short laps are slow, so a long x first goes modulo a multiple of the modulus.
  constexpr size_t least_lap_bits = 4096;
  mp_limb_t shorter[2 * least_lap_bits / 64];
  if (bits < least_lap_bits && x.size > std::size(shorter)) {
    const size_t multiple = round_up(least_lap_bits, bits);
    fold_cyclic(shorter, multiple, x);
    x = {shorter, limbs_for(multiple)};
  }
  const size_t size = limbs_for(bits);
  copy_limbs(r, size, x);
  r[size - 1] &= top_limb_mask(bits);
  for (size_t first_bit = bits; first_bit / 64 < x.size; first_bit += bits)
    add_lap(r, bits, x, first_bit);
  settle_all_ones(r, bits);
}

void negate_cyclic(mp_limb_t *r, size_t bits) {
  const size_t size = limbs_for(bits);
  mpn_com(r, r, mp_size(size));
  r[size - 1] &= top_limb_mask(bits);
  settle_all_ones(r, bits);
}

} // namespace sunzi

// Natural numbers as arrays of limbs, and their arithmetic modulo 2^bits - 1.
#pragma once

#include "support/word.hpp"

#include <vector>

namespace sunzi {

// May have leading zeros.
struct Limbs {
  const mp_limb_t *data;
  size_t size;

  // The limbs from `first` on, `count` of them at most.
  [[nodiscard]] SUNZI_INLINE Limbs part(size_t first, size_t count = SIZE_MAX) const {
    return first < size ? Limbs{data + first, lesser(count, size - first)} : Limbs{data, 0};
  }
  [[nodiscard]] SUNZI_INLINE Limbs trimmed() const { return {data, trimmed_size(data, size)}; }
};

using LimbVector = std::vector<mp_limb_t>;
SUNZI_INLINE Limbs trimmed(const LimbVector &x) { return Limbs{x.data(), x.size()}.trimmed(); }

inline LimbVector copy_of(Limbs x) { return {x.data, x.data + x.size}; }
// Each trimmed.
std::vector<Limbs> views_of(const std::vector<LimbVector> &numbers);

SUNZI_INLINE constexpr size_t limbs_for(size_t bits) { return bits / 64 + (bits % 64 != 0 ? 1 : 0); }
SUNZI_INLINE constexpr mp_size_t mp_size(size_t limbs) { return static_cast<mp_size_t>(limbs); }

// r += x modulo 2^(64 size). Returns the carry, which means something only if x.size <= size.
mp_limb_t add_limbs(mp_limb_t *r, size_t size, Limbs x);

// x = x m, with room for one more limb. Returns the new size, which is trimmed if the old one was and m != 0.
SUNZI_INLINE size_t times_word(mp_limb_t *x, size_t size, Word m) {
  x[size] = mpn_mul_1(x, x, mp_size(size), m);
  return size + (x[size] != 0 ? 1 : 0);
}

// Modulo 2^(64 limbs), with no branch.
SUNZI_INLINE void negate_if(Word *x, size_t limbs, bool negated) {
  Word carry = negated ? 1 : 0;
  for (size_t t = 0, mask = -carry; t < limbs; ++t)
    carry = __builtin_add_overflow(x[t] ^ mask, carry, &x[t]) ? 1 : 0;
}

// r = x mod 2^(64 size).
void copy_limbs(mp_limb_t *r, size_t size, Limbs x);

// r = floor(x / 2^first_bit) mod 2^(64 size).
void extract_limbs(mp_limb_t *r, size_t size, Limbs x, size_t first_bit);

// The 128 bits of x below that one. Those outside x are zeros.
uint128 bits_below(Limbs x, size_t bit);

// Below, r has limbs_for(bits) limbs and comes out in [0, 2^bits - 1).

// r += x, where r < 2^bits.
void add_cyclic(mp_limb_t *r, size_t bits, Limbs x);

// r = x.
void fold_cyclic(mp_limb_t *r, size_t bits, Limbs x);

// r = -r, where r < 2^bits.
void negate_cyclic(mp_limb_t *r, size_t bits);

} // namespace sunzi

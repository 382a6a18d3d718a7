// GMP's integers in C++: one that frees itself, and views between mpz, limbs and words. GMP's own functions for words
// take an unsigned long, which on some systems has 32 bits.
#pragma once

#include "support/integer.hpp"
#include "support/limbs.hpp"

namespace sunzi {

// A word, or limbs that outlive it, as a read-only mpz.
class AsMpz {
public:
  explicit AsMpz(Word value) : limb_(value), view_{0, value != 0 ? 1 : 0, &limb_} {}
  explicit AsMpz(Limbs x)
      : view_{0, static_cast<int>(x.trimmed().size), x.size != 0 ? const_cast<mp_limb_t *>(x.data) : &limb_} {}
  explicit AsMpz(IntegerView x) : AsMpz(Limbs{x.limbs, x.size}) { view_._mp_size *= x.negative ? -1 : 1; }
  AsMpz(const AsMpz &) = delete;
  AsMpz &operator=(const AsMpz &) = delete;

  operator mpz_srcptr() const { return &view_; }

private:
  Word limb_ = 0; // GMP may read one limb even of zero
  __mpz_struct view_;
};

class Integer {
public:
  Integer() { mpz_init(value_); }
  explicit Integer(Limbs x) { mpz_init_set(value_, AsMpz(x)); }
  explicit Integer(Word x) : Integer(Limbs{&x, 1}) {}
  Integer(Integer &&other) noexcept : Integer() { mpz_swap(value_, other.value_); }
  Integer &operator=(Integer &&other) noexcept {
    mpz_swap(value_, other.value_);
    return *this;
  }
  ~Integer() { mpz_clear(value_); }

  operator mpz_ptr() { return value_; }
  operator mpz_srcptr() const { return value_; }

private:
  mpz_t value_;
};

inline void assign(mpz_ptr r, Limbs x) { mpz_set(r, AsMpz(x)); }
inline Limbs magnitude(mpz_srcptr x) { return {mpz_limbs_read(x), mpz_size(x)}; }
// These two are of the magnitude, and give 0 for 0.
inline size_t bit_count(mpz_srcptr x) { return bit_length(mpz_limbs_read(x), mpz_size(x)); }
inline Word low_word(mpz_srcptr x) { return mpz_getlimbn(x, 0); }

// In [0, m), for x of any sign and m != 0.
inline Word residue_of(mpz_srcptr x, Word m) {
  const Word r = mpn_mod_1(mpz_limbs_read(x), mp_size(mpz_size(x)), m);
  return mpz_sgn(x) < 0 && r != 0 ? m - r : r;
}

// The fields of an mpz are part of GMP's ABI, since the inline functions of gmp.h use them. Calling mpz_limbs_read,
// mpz_limbs_modify and mpz_limbs_finish instead would take as long as converting on a few moduli.
SUNZI_INLINE IntegerView view_of(mpz_srcptr x) { return {x->_mp_d, mpz_size(x), mpz_sgn(x) < 0}; }

// Keeps the value.
SUNZI_INLINE mp_limb_t *room_in(mpz_ptr x, size_t limbs) {
  return static_cast<size_t>(x->_mp_alloc) >= limbs ? x->_mp_d : mpz_limbs_modify(x, mp_size(limbs));
}

SUNZI_INLINE void finish_integer(mpz_ptr x, const IntegerSlot &slot, size_t limbs) {
  const auto size = static_cast<int>(trimmed_size(slot.limbs, limbs));
  x->_mp_size = slot.negative ? -size : size;
}

// x may be a view of r.
SUNZI_INLINE void assign_signed(mpz_ptr r, IntegerView x) {
  if (x.size != 0 && x.limbs != r->_mp_d)
    mpn_copyi(room_in(r, x.size), x.limbs, mp_size(x.size));
  r->_mp_size = static_cast<int>(x.size) * (x.negative ? -1 : 1);
}

// With no branch on the sign or the length, which a run of short results would mispredict.
SUNZI_INLINE void assign_signed(mpz_ptr r, int64_t x) {
  const auto sign = static_cast<Word>(x >> 63);
  *room_in(r, 1) = (static_cast<Word>(x) ^ sign) - sign;
  r->_mp_size = static_cast<int>(sign) | static_cast<int>(x != 0);
}
SUNZI_INLINE void assign_signed(mpz_ptr r, int128 x) {
  const auto sign = static_cast<uint128>(x >> 127), magnitude = (static_cast<uint128>(x) ^ sign) - sign;
  mp_limb_t *limbs = room_in(r, 2);
  limbs[0] = low_word(magnitude);
  limbs[1] = high_word(magnitude);
  const int size = static_cast<int>(high_word(magnitude) != 0) + static_cast<int>(magnitude != 0);
  r->_mp_size = (size ^ static_cast<int>(sign)) - static_cast<int>(sign);
}

// For x in [0, m).
inline void move_into_range(mpz_ptr x, sunzi_range range, mpz_srcptr m) {
  if (range == SUNZI_UNSIGNED)
    return;
  const size_t size = mpz_size(m);
  IntegerSlot slot{room_in(x, size), false};
  for (size_t j = mpz_size(x); j < size; ++j)
    slot.limbs[j] = 0;
  move_into_range(slot, range, mpz_limbs_read(m), size);
  finish_integer(x, slot, size);
}

} // namespace sunzi

// GMP's integers beside a word. Its own functions for that take an unsigned long, which on some systems has 32 bits.
#pragma once

#include "support/word.hpp"

namespace sunzi {

// A word as a read-only mpz, for the length of one expression.
class AsMpz {
public:
  explicit AsMpz(Word value) : limb_(value), view_{0, value != 0 ? 1 : 0, &limb_} {}
  AsMpz(const AsMpz &) = delete;
  AsMpz &operator=(const AsMpz &) = delete;

  operator mpz_srcptr() const { return &view_; }

private:
  Word limb_;
  __mpz_struct view_;
};

// Of the magnitude.
inline Word low_word(mpz_srcptr x) { return mpz_getlimbn(x, 0); }

// In [0, m), for x of any sign and m != 0.
inline Word residue_of(mpz_srcptr x, Word m) {
  const Word r = mpn_mod_1(mpz_limbs_read(x), static_cast<mp_size_t>(mpz_size(x)), m);
  return mpz_sgn(x) < 0 && r != 0 ? m - r : r;
}

} // namespace sunzi

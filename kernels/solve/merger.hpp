// Two congruences as one. If x = a modulo A and x = r modulo m, then x = a + A t, where A t = r - a modulo m. With
// g = gcd(A, m), there is such a t just when g divides r - a. It counts modulo m/g, so x counts modulo A m/g.
//
// A merger holds what depends on the moduli alone, and so serves all the entries of a vector. Callers hold a
// NearestRounding.
#pragma once

#include "kernels/mul/integers.hpp"
#include "support/failure.hpp"

#include <numeric>

namespace sunzi {

class WordMerger {
public:
  // To be assigned.
  WordMerger() = default;
  // Takes A as its residue modulo m.
  WordMerger(Word product, Word m) : m_(m), inverse_(inverse_mod(product, m)) {
    if (inverse_ == m) {
      gcd_ = std::gcd(product, m);
      m /= gcd_;
      inverse_ = inverse_mod(product / gcd_, m);
    }
    growth_ = make_divisor(m);
  }

  [[nodiscard]] bool is_coprime() const { return gcd_ == 1; }
  // For a caller who needs that: fails unless they are.
  void require_coprime() const {
    if (!is_coprime())
      fail_at({.factor = {&gcd_, 1}}, SUNZI_NOT_COPRIME, "the modulus %" PRI_WORD " shares a factor with another", m_);
  }
  // m/g.
  [[nodiscard]] Word growth() const { return growth_.normal >> growth_.shift; }

  // These take any r, and a as its residue modulo m. The second gives t.
  [[nodiscard]] bool agree(Word r, Word a) const { return is_coprime() || gap(r, a) % gcd_ == 0; }
  [[nodiscard]] Word step(Word r, Word a) const {
    return product_mod(is_coprime() ? gap(r, a) : gap(r, a) / gcd_, inverse_, growth_);
  }

private:
  [[nodiscard]] Word gap(Word r, Word a) const { return r - a + (r < a ? m_ : 0); }

  Word m_ = 1, inverse_ = 0, gcd_ = 1;
  Divisor growth_{};
};

// The gcd is as long as m, so m had better be the shorter modulus.
class Merger {
public:
  // The arguments outlive the merger.
  Merger(mpz_srcptr product, mpz_srcptr m, const sunzi_options &options);

  [[nodiscard]] bool is_coprime() const { return bit_count(gcd_) == 1; }
  [[nodiscard]] Limbs gcd() const { return magnitude(gcd_); }

  // From a in [0, A) and any r to x, which may be a. Returns false, and leaves x as it was, if there is none.
  bool merge(mpz_ptr x, mpz_srcptr a, mpz_srcptr r);
  // A m/g. It may overwrite A, once the merging is done.
  void get_modulus(mpz_ptr lcm);

private:
  mpz_srcptr product_, m_;
  const sunzi_options &options_;
  FixedModulus modulo_m_;
  Integer gcd_, inverse_, step_;
};

} // namespace sunzi

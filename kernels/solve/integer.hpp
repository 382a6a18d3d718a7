// An mpz that frees itself, and arithmetic on mpz that turns to our products once they win. Callers hold a
// NearestRounding.
#pragma once

#include "support/limbs.hpp"
#include "support/mpz_words.hpp"
#include "support/options.hpp"

namespace sunzi {

class Integer {
public:
  Integer() { mpz_init(value_); }
  explicit Integer(Limbs x);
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

inline Limbs magnitude(mpz_srcptr x) { return {mpz_limbs_read(x), mpz_size(x)}; }

// 0 for 0.
inline size_t bit_count(mpz_srcptr x) { return bit_length(mpz_limbs_read(x), mpz_size(x)); }

void assign(mpz_ptr r, Limbs x);

// r may be an operand.
void set_product(mpz_ptr r, mpz_srcptr a, mpz_srcptr b, const sunzi_options &options);
// For x >= 0 and d > 0, which are neither q nor r.
void set_quotient(mpz_ptr q, mpz_ptr r, mpz_srcptr x, mpz_srcptr d, const sunzi_options &options);
// In [0, m), for x of any sign.
void set_remainder(mpz_ptr r, mpz_srcptr x, mpz_srcptr m, const sunzi_options &options);

} // namespace sunzi

// A modulus of any size for many remainders. Callers hold a NearestRounding.
#pragma once

#include "kernels/mul/division.hpp"
#include "kernels/solve/integer.hpp"
#include "support/scratch.hpp"

namespace sunzi {

class FixedModulus {
public:
  // m >= 1 outlives this.
  FixedModulus(mpz_srcptr m, const sunzi_options &options) : m_(m) {
    if (mpz_size(m) >= least_divider_limbs)
      divider_.emplace(magnitude(m), options);
  }

  // x >= 0.
  void reduce(mpz_ptr x) const {
    if (!divider_ || mpz_size(x) < mpz_size(m_) + least_divider_limbs / 2)
      return mpz_mod(x, x, m_);
    Scratch remainder(mpz_size(m_));
    divider_->divide(nullptr, remainder.data(), magnitude(x));
    assign(x, {remainder.data(), mpz_size(m_)});
  }

private:
  // From here on, a stored reciprocal beats GMP's division.
  static constexpr size_t least_divider_limbs = 200;

  mpz_srcptr m_;
  std::optional<Divider> divider_;
};

} // namespace sunzi

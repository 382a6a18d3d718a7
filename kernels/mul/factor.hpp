// One operand of products modulo 2^bits - 1, with its spectrum once that is cached. This is where a transform that
// cannot vouch for its result falls back on the NTT.
#pragma once

#include "fft/transform.hpp"
#include "support/options.hpp"

namespace sunzi {

class Factor {
public:
  // b < 2^bits, and outlives the factor. Without a transform, products are full ones, folded.
  Factor(Limbs b, size_t bits, std::unique_ptr<const Transform> transform, const sunzi_options &options)
      : b_(b), bits_(bits), transform_(std::move(transform)), options_(options) {}
  Factor(Limbs b, const Shape &shape, const sunzi_options &options)
      : Factor(b, shape.bits, make_transform(shape), options) {}

  // Modulo 2^(64 n) - 1 for the planner's choice of n >= least_limbs, given partners of about partner_limbs.
  static Factor of_at_least(size_t least_limbs, Limbs b, size_t partner_limbs, const sunzi_options &options);

  [[nodiscard]] size_t limbs() const { return limbs_for(bits_); }
  [[nodiscard]] size_t spectrum_words() const { return transform_ ? transform_->spectrum_words() : 0; }

  // The storage has spectrum_words, and outlives the factor's use.
  void cache(Word *storage);

  // a < 2^bits.
  void multiply(mp_limb_t *r, Window window, Limbs a) const;

private:
  Limbs b_;
  size_t bits_;
  std::unique_ptr<const Transform> transform_;
  const Word *spectrum_ = nullptr;
  sunzi_options options_;
};

} // namespace sunzi

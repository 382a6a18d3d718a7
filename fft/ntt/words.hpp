// Cyclic products of polynomials modulo a word. The coefficients are transformed as the limbs of a number would be, on
// as few primes as their products need, and come back through Garner's mixed radix.
#pragma once

#include "fft/ntt/layout.hpp"

namespace sunzi::ntt {

// Immutable. Callers hold a NearestRounding.
class WordTransform {
public:
  // For sums of at most `length` products of words below m. The length is one of shape.hpp's.
  WordTransform(size_t length, Word m);
  // The same on that shape, whose primes are enough.
  WordTransform(const Shape &shape, Word m);

  [[nodiscard]] size_t length() const { return layout_.grid.length; }
  // For its spectra, forward, doubling, multiply and multiply_add.
  const Transform *operator->() const { return spectra_.get(); }
  const Transform &operator*() const { return *spectra_; }

  // Coefficients [first, first + count) modulo m. Destroys the sum.
  void inverse(Word *r, Window window, Word *sum, const Team &team) const;

private:
  template <size_t primes> void evaluate_run(Word *r, const Word *digits, size_t count) const;

  std::unique_ptr<const Transform> spectra_;
  Layout layout_;
  MixedRadix mixed_radix_{};
  Divisor divisor_;
  Word places_[most_primes]{}; // the products of the primes before each, as shifted residues
};

} // namespace sunzi::ntt

// Products modulo 2^bits - 1 through spectra. An operand is transformed once, any number of products and sums of
// products are taken point by point, and each result costs one inverse.
#pragma once

#include "support/limbs.hpp"
#include "support/team.hpp"

#include <memory>

namespace sunzi {

enum class EngineKind { ntt, fftw, complex };

// Each engine's shape.hpp says which of these are exact.
struct Shape {
  EngineKind engine = EngineKind::ntt;
  size_t bits = 0;
  size_t length = 0; // coefficients, of bits / length bits each
  size_t primes = 0; // NTT only
  size_t terms = 1;  // the most products in one sum

  [[nodiscard]] constexpr size_t limbs() const { return limbs_for(bits); }
  [[nodiscard]] Shape doubled() const { return {engine, 2 * bits, 2 * length, primes, terms}; }
};

// Sums of at most so many products, each of operands up to those lengths.
struct Sums {
  size_t terms, a_limbs, b_limbs;
};

// The limbs that are wanted of a result r in [0, 2^bits - 1). Unless they are all of it, 64 (first + count) <= bits.
//  - With first = 0 they are exact. Unless they are all the limbs, the unreduced result must fit in them.
//  - Otherwise first >= least_skipped, and they may be short by one, modulo 2^(64 count). So may those of r = 0.
struct Window {
  static constexpr size_t least_skipped = 4;
  size_t first, count;
};

// Immutable. Operands are below 2^bits. Spectra and scratch start on cache lines, and nothing overlaps unless stated.
// Callers hold a NearestRounding.
//
// A function that returns false cannot vouch for its result, and the caller turns to the NTT, which always can. FFTW
// does so when a check fails, and the complex engine when the operands are longer than its digits allow.
class Transform {
public:
  explicit Transform(const Shape &shape) : shape_(shape) {}
  virtual ~Transform() = default;
  Transform(const Transform &) = delete;
  Transform &operator=(const Transform &) = delete;

  [[nodiscard]] const Shape &shape() const { return shape_; }
  // Both are whole cache lines.
  [[nodiscard]] virtual size_t spectrum_words() const = 0;
  [[nodiscard]] virtual size_t product_scratch_words(const Team &team) const = 0;

  virtual void forward(Word *spectrum, Limbs x, const Team &team) const = 0;
  // The same, with half the butterflies, given x's spectrum under a transform whose shape doubles to this one.
  virtual void forward_doubled(Word *spectrum, Limbs x, const Transform &half, const Word *half_spectrum,
                               const Team &team) const = 0;

  // a and b come from forward. The sum may be one of them in multiply, and holds at most shape().terms products.
  virtual void multiply(Word *sum, const Word *a, const Word *b, const Team &team) const = 0;
  virtual void multiply_add(Word *sum, const Word *a, const Word *b, const Team &team) const = 0;

  // Destroys the sum.
  [[nodiscard]] virtual bool inverse(mp_limb_t *r, Window window, Word *sum, const Team &team) const = 0;

  // The steps above in one sweep through memory. a and b may be the same, which saves a transform. The first needs
  // product_scratch_words, the second spectrum_words.
  [[nodiscard]] virtual bool product(mp_limb_t *r, Window window, Limbs a, Limbs b, Word *scratch,
                                     const Team &team) const = 0;
  [[nodiscard]] virtual bool product(mp_limb_t *r, Window window, Limbs a, const Word *b_spectrum, Word *scratch,
                                     const Team &team) const = 0;

private:
  Shape shape_;
};

// For the results of an exact engine, on operands that it was planned for.
[[noreturn]] void fail_inexact();
inline void always_right(bool right) {
  if (!right)
    fail_inexact();
}

// Fails on a shape whose products would not be exact.
std::unique_ptr<const Transform> make_transform(const Shape &shape);

} // namespace sunzi

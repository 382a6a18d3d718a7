// The butterflies, and their transposes. forward4 takes loose values to loose ones; inverse ones, tight to tight.
#pragma once

#include "fft/ntt/field.hpp"

namespace sunzi::SUNZI_TIER {

using Value = Field::Value;
using Twiddle = Field::Twiddle;

SUNZI_INLINE Value load_value(const Word *p) { return from_bits<Value>(in_register(load(p))); }

// w, w^2 and w^3, where w = root(2j) for block j.
struct Powers {
  Twiddle first, second, third;
};

// Block 0 has twiddles of 1, and a reduction is half the work of a product.
struct Ones {};

class Butterflies : public Field {
public:
  SUNZI_INLINE explicit Butterflies(const ntt::Roots &roots)
      : Field(roots), fourth_root_(twiddle(Words(roots.fourth_root_code))) {}

  // Tight to loose.
  SUNZI_INLINE void plain2(Value &a, Value &b) const {
    const Value sum = add(a, b);
    b = subtract(a, b);
    a = sum;
  }
  // Tight to loose: the values at 1, -1, i and -i.
  SUNZI_INLINE void plain4(Value &a, Value &b, Value &c, Value &d) const {
    const Value even_sum = trim(add(a, c)), even_difference = trim(subtract(a, c));
    const Value odd_sum = trim(add(b, d)), odd_difference = times(subtract(b, d), fourth_root_);
    a = add(even_sum, odd_sum);
    b = subtract(even_sum, odd_sum);
    c = add(even_difference, odd_difference);
    d = subtract(even_difference, odd_difference);
  }
  SUNZI_INLINE void transposed4(Value &a, Value &b, Value &c, Value &d) const { plain4(a, c, b, d); }
  // Tight to loose: the values at 1, w and w^2, for a cube root w. It is its own transpose.
  SUNZI_INLINE void plain3(Value &a, Value &b, Value &c, const Twiddle &w) const {
    const Value turned = times(subtract(b, c), w), sum = add(trim(add(b, c)), a);
    const Value at_w = add(trim(subtract(a, c)), turned);
    c = subtract(trim(subtract(a, b)), turned);
    b = at_w;
    a = sum;
  }

  // Only as the last level, after forward4. Its outputs must be reduced, or multiplied by reduced values.
  SUNZI_INLINE void forward2(Value &a, Value &b, const Twiddle &w) const {
    a = trim(a);
    b = times(b, w);
    plain2(a, b);
  }
  SUNZI_INLINE void inverse2(Value &a, Value &b, const Twiddle &w) const {
    plain2(a, b);
    a = reduce(a);
    b = times(b, w);
  }

  template <class W> SUNZI_INLINE void forward4(Value &a, Value &b, Value &c, Value &d, const W &w) const {
    scale(a, b, c, d, w);
    plain4(a, b, c, d);
  }
  template <class W> SUNZI_INLINE void inverse4(Value &a, Value &b, Value &c, Value &d, const W &w) const {
    transposed4(a, b, c, d);
    scale(a, b, c, d, w);
  }

private:
  SUNZI_INLINE void scale(Value &a, Value &b, Value &c, Value &d, const Powers &w) const {
    b = times(b, w.first);
    d = times(d, w.third);
    c = times(c, w.second);
    a = reduce(a);
  }
  SUNZI_INLINE void scale(Value &a, Value &b, Value &c, Value &d, Ones /*w*/) const {
    a = reduce(a);
    b = reduce(b);
    c = reduce(c);
    d = reduce(d);
  }

  Twiddle fourth_root_;
};

enum class Direction { forward, inverse };

template <Direction direction, class W>
SUNZI_INLINE void radix4(const Butterflies &field, Word *a, Word *b, Word *c, Word *d, const W &w) {
  Value x[4] = {load_value(a), load_value(b), load_value(c), load_value(d)};
  if constexpr (direction == Direction::forward)
    field.forward4(x[0], x[1], x[2], x[3], w);
  else
    field.inverse4(x[0], x[1], x[2], x[3], w);
  store_bits(a, x[0]);
  store_bits(b, x[1]);
  store_bits(c, x[2]);
  store_bits(d, x[3]);
}

} // namespace sunzi::SUNZI_TIER

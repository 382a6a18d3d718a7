// Where the coefficients in the lanes lie in a number, and their weights.
//
// If the length L does not divide f, coefficient k starts e/L of a bit after kf/L, with e = -kf mod L. Weighting it by
// 2^(e/L), which exists modulo the weighted primes, makes the cyclic product right modulo 2^f - 1. This is the
// irrational base of Crandall and Fagin ("Discrete weighted transforms and large-integer arithmetic").
#pragma once

#include "fft/ntt/butterflies.hpp"

namespace sunzi::SUNZI_TIER {

// Lane i starts `shift` bits into the byte at byte + offsets[i].
struct Places {
  size_t byte, offsets[lanes];
  Words shift, width, next_width;

  SUNZI_INLINE void locate(Words bits) {
    Word bytes[lanes];
    store(bytes, bits >> 3);
    byte = bytes[0];
    SUNZI_UNROLL for (size_t i = 0; i < lanes; ++i) offsets[i] = bytes[i] - byte;
    shift = bits & Words(7);
  }
};

class PlainCursor : public Places {
public:
  SUNZI_INLINE PlainCursor(size_t first, const ntt::Grid &grid) : bit_(first * grid.width), step_(lanes * grid.width) {
    Word bits[lanes];
    SUNZI_UNROLL for (size_t i = 0; i < lanes; ++i) bits[i] = bit_ + i * grid.width;
    locate(load(bits));
    width = next_width = Words(grid.width);
  }

  // The width is even, so four lanes make whole bytes.
  SUNZI_INLINE void advance() {
    if constexpr (lanes % 4 == 0)
      byte += step_ / 8;
    else
      locate(Words(bit_ += step_));
  }

  class Weights;

private:
  size_t bit_, step_;
};

class PlainCursor::Weights {
public:
  Weights() = default;
  SUNZI_INLINE Weights(const PlainCursor & /*cursor*/, Direction direction, Word scale, const ntt::Roots &roots)
      : scale_(Field(roots).twiddle(Words(Field::encode(scale, roots)))), scaled_(direction == Direction::inverse) {}

  [[nodiscard]] SUNZI_INLINE Value apply(Value a, const PlainCursor & /*cursor*/, const Field &field) const {
    return scaled_ ? field.times(a, scale_) : a;
  }

private:
  Twiddle scale_;
  bool scaled_;
};

class WeightedCursor : public Places {
public:
  SUNZI_INLINE WeightedCursor(size_t first, const ntt::Grid &grid)
      : grid_(grid), lag_step_(grid.length - 1 - (lanes * grid.bits - 1) % grid.length),
        bit_step_((lanes * grid.bits + lag_step_) / grid.length) {
    Word bits[lanes] = {ceil_div(first * grid.bits, grid.length)};
    Word lags[lanes] = {bits[0] * grid.length - first * grid.bits};
    for (size_t i = 1; i < lanes; ++i) {
      const size_t wide = lags[i - 1] < grid.excess ? 1 : 0;
      bits[i] = bits[i - 1] + grid.width + wide;
      lags[i] = lags[i - 1] + wide * grid.length - grid.excess;
    }
    bits_ = load(bits);
    lags_ = load(lags);
    measure();
  }

  SUNZI_INLINE void advance() {
    lags_ = lags_ + Words(lag_step_) - (Words(grid_.length) & wraps_);
    bits_ = bits_ + Words(bit_step_) + wraps_;
    measure();
  }

  class Weights;

private:
  SUNZI_INLINE void measure() {
    locate(bits_);
    const Words lag = lags_ - Words(grid_.excess), wide = sign_mask(lag);
    width = Words(grid_.width) - wide;
    next_width = Words(grid_.width) - sign_mask(lag + (Words(grid_.length) & wide) - Words(grid_.excess));
    wraps_ = sign_mask(Words(grid_.length - 1 - lag_step_) - lags_);
  }

  ntt::Grid grid_;
  size_t lag_step_, bit_step_;
  Words bits_, lags_; // lags are the e above
  Words wraps_;       // all ones where the next step takes e past L
};

// scale * 2^(e/L) on the way in, and scale * 2^(-e/L) on the way out.
class WeightedCursor::Weights {
public:
  Weights() = default;
  SUNZI_INLINE Weights(const WeightedCursor &cursor, Direction direction, Word scale, const ntt::Roots &roots) {
    const size_t length = cursor.grid_.length, stretch = ntt::weighted_order / length;
    const bool forward = direction == Direction::forward;
    const auto power = [&](size_t lag) {
      const Word w = roots.look_up(roots.roots_of_two, (forward ? lag : length - lag) * stretch);
      return forward ? w : roots.halved(w);
    };
    Word lags[lanes];
    store(lags, cursor.lags_);
    for (Word &lag : lags)
      lag = Field::encode_weight(roots.times(scale, power(lag)), roots);
    weights_ = load_as<Value>(lags);
    const Word step = power(cursor.lag_step_);
    step_ = Words(Field::encode(step, roots));
    to_wrapping_step_ = step_ ^ Words(Field::encode(forward ? roots.halved(step) : roots.times(2, step), roots));
  }

  // Once for each place of the cursor.
  [[nodiscard]] SUNZI_INLINE Value apply(Value a, const WeightedCursor &cursor, const Field &field) {
    const Value weighted = field.product(weights_, a);
    weights_ = field.times(weights_, field.twiddle(step_ ^ (to_wrapping_step_ & cursor.wraps_)));
    return weighted;
  }

private:
  Value weights_; // within a twiddle's range
  Words step_, to_wrapping_step_;
};

} // namespace sunzi::SUNZI_TIER

// Which shapes FFTW is trusted with.
//
// Digits of b bits are balanced, up to 2^(b - 1), so a coefficient is at most about terms * length * 2^(2b - 2). That
// is held to 2^48, where a double still has five bits below the point. FFTW proves no bound on its errors, so
// every result is checked in two ways:
//
//  - each coefficient lies within 1/4 of an integer;
//  - those integers have the checksum that the operands' digits give. That catches any one or two coefficients that are
//    wrong by less than 2^49, and scattered errors but for a chance of 2^-50. It is blind to errors that sum to zero
//    and repeat with a shorter period.
//
// Full products are checked a third time, as integers modulo a prime, which has no such blind spot.
#pragma once

#include "fft/transform.hpp"

namespace sunzi::fftw {

// Whether the library was built with FFTW.
bool is_available();

// Lengths are 2^k and 3 * 2^k.
constexpr size_t least_length = 256, most_length = size_t{1} << 28;

constexpr size_t widest(size_t length, size_t terms) { return (50 - bit_length(terms * length - 1)) / 2; }

inline bool is_safe(const Shape &shape) {
  const size_t twos = shape.length % 3 == 0 ? shape.length / 3 : shape.length;
  return least_length <= shape.length && shape.length <= most_length && (twos & (twos - 1)) == 0 && shape.terms >= 1 &&
         shape.terms <= size_t{1} << 16 && shape.bits % shape.length == 0 && shape.bits >= 2 * shape.length &&
         shape.bits <= widest(shape.length, shape.terms) * shape.length;
}

// Takes digits of up to 32 bits, safe or not. Fails if FFTW is not available.
std::unique_ptr<const Transform> make_transform(const Shape &shape);

} // namespace sunzi::fftw

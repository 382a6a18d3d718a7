// The shapes of the complex engine. How wide its digits may be depends on the lengths of the operands, so each spectrum
// carries the norm of its digits, and an inverse checks bound.hpp against those.
#pragma once

#include "fft/complex/engine/bound.hpp"
#include "fft/matrix.hpp"

#include <bit>

namespace sunzi::complex::engine {

// Lengths are 2^k, and 3, 5 or 7 times that. Runs have at least 64 digits.
constexpr size_t least_length = 192, most_length = 4 * complex_tree_nodes;

constexpr bool is_length(size_t length) {
  return least_length <= length && length <= most_length && length % 64 == 0 && length != 256 &&
         length >> trailing_zeros(length) <= 7;
}
constexpr size_t next_length(size_t length) {
  return length == least_length ? 320 : length + std::bit_floor(length) / 4;
}

// Beside the points: a vector for the norm, and the tail's tile.
size_t spectrum_words(size_t length);

// Of an operand of that many limbs. Its top bit may make one more.
constexpr size_t digits_of(size_t limbs, size_t digit_bits, size_t length) {
  return lesser(64 * limbs / digit_bits + 1, length);
}

constexpr bool is_valid(const Shape &shape) {
  return is_length(shape.length) && shape.terms >= 1 && shape.terms <= most_terms && shape.bits % shape.length == 0 &&
         shape.bits >= least_digit_bits * shape.length && shape.bits <= most_digit_bits * shape.length;
}

// Whether the sums are exact on a valid shape. The margin is for the roundings in the norms that spectra carry.
inline bool holds(size_t length, size_t digit_bits, Sums sums) {
  const auto digits =
      static_cast<double>(digits_of(sums.a_limbs, digit_bits, length) * digits_of(sums.b_limbs, digit_bits, length));
  return sums.terms <= most_terms &&
         is_exact(length, digit_bits, sums.terms, static_cast<double>(sums.terms) * std::sqrt(digits) * (1 + 0x1p-20));
}

// The widest digits for one product that does not wrap. Its operands have at most length + 2 digits together.
constexpr size_t widest_unwrapped(size_t length) {
  size_t bits = most_digit_bits;
  while (!is_exact(length, bits, 1, static_cast<double>(length) / 2 + 2))
    --bits;
  return bits;
}
static_assert(widest_unwrapped(most_length) >= least_digit_bits);

// Calls visit(shape) for the widest shapes of at least that many limbs, by rising length, until it returns false.
// sums_in(limbs) gives the Sums that a shape of so many limbs would have to hold.
template <class SumsIn, class Visit> void for_shapes_from(size_t limbs, SumsIn sums_in, Visit visit) {
  const size_t shortest = greater(ceil_div(64 * limbs, most_digit_bits), least_length);
  size_t length = round_up(shortest, greater(std::bit_floor(shortest) / 4, 64));
  for (length = is_length(length) ? length : next_length(length); length <= most_length; length = next_length(length))
    for (size_t bits = most_digit_bits; bits >= least_digit_bits && length * bits >= 64 * limbs; --bits)
      if (const Sums sums = sums_in(length / 64 * bits); holds(length, bits, sums)) {
        if (!visit(Shape{EngineKind::complex, length * bits, length, 0, sums.terms}))
          return;
        break;
      }
}

// The shape is valid.
std::unique_ptr<const ExactTransform> make_transform(const Shape &shape);

} // namespace sunzi::complex::engine

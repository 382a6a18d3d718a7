// What a vector tier supplies for the complex transform. Every lane holds a problem of its own, so there is no shuffle.
// Callers hold a NearestRounding.
//
// Real digits a_0 ... a_(2H-1) become the H points a_t + i a_(t+H), modulo X^H - i. That is a product modulo
// X^(2H) + 1, with no step from real to complex. Points stay in the order in which the butterflies leave them.
//
//   limbs      vectors of words: a number in each lane, in two's complement
//   spectrum   a vector of real parts and one of imaginary parts for each point, then a gap
//   columns    vectors of coefficients, each as the double 1.5 * 2^52 + c, which rounds whatever is added to it
#pragma once

#include "fft/complex/bound.hpp"
#include "simd/tier.hpp"

namespace sunzi::complex {

// Digits are cut and joined this many at a time.
constexpr size_t field_digits = 3;
// Cutting reads this many bits below the first digit, and up to this many limbs past the one that has the last.
constexpr size_t bits_below = 2, limbs_past = 2;
static_assert(field_digits * most_digit_bits + bits_below <= 64);

// The gap takes what cutting overruns, and keeps the points of neighbouring spectra out of one set of the cache.
SUNZI_INLINE constexpr size_t spectrum_vectors(size_t points) { return 2 * (points + field_digits); }

constexpr Word empty_column = __builtin_bit_cast(Word, 0x1.8p52);

// What an inverse transform does with its coefficients.
enum class Output { set, set_upper_half, add };

// What the lanes of a product by a matrix hold.
enum class Lanes {
  operands, // one matrix serves them all
  matrices, // each has its own matrix and operands
  rows      // of one matrix; operand j is lane j mod lanes of spectrum j / lanes
};

// One pass over a table makes at most this many spectra.
constexpr size_t most_block_rows = 6;

// Sums over the first `terms` of `table_terms` operands. The table goes by point, then term, then row.
struct BlockProduct {
  Lanes lanes;
  size_t points, rows, terms, table_terms;
};

struct Kernels {
  size_t lanes; // 0 on a tier that has none of these

  // Takes `count` balanced digits from that bit on, and zeros above them. A digit's top bit counts negatively there,
  // and as 1 in the next. So digits cut apart add up as if cut together, and the lowest rounds what lies below it.
  void (*cut)(Word *spectrum, const Format &, const Word *limbs, size_t first_bit, size_t count);
  // The norm of the digits in each lane, squared, after `cut` and with its count.
  void (*squared_norms)(double *squares, const Word *spectrum, size_t points, size_t count);
  void (*forward)(Word *spectrum, size_t points, size_t count);
  void (*multiply)(Word *sums, const Word *operands, const Word *table, const BlockProduct &);
  // Not divided by the number of points. Destroys the spectrum.
  void (*inverse)(Word *columns, Word *spectrum, size_t points, Output);
  // Writes `size` limbs of the sum of `count` columns, a multiple of field_digits, each within 2^51. If `below`, the
  // column before them adds its integer part. The limbs hold all the digits, and extend the sign of a sum that fits,
  // provided that the last two columns are empty.
  void (*join)(Word *limbs, size_t size, const Word *columns, size_t count, size_t digit_bits, bool below);
};

const Kernels &active_kernels();

} // namespace sunzi::complex

SUNZI_IN_EACH_TIER(extern const complex::Kernels complex_kernels)

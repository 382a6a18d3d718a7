// What a tier supplies to the transform. Each kernel works on a few rows: runs of points that fit the first cache.
//
// The forward transform evaluates at all roots of unity, in an order of its own. The inverse runs the same butterflies
// transposed, with the same twiddles, and so leaves `length` times coefficient -k at point k.
#pragma once

#include "fft/matrix_job.hpp"
#include "fft/ntt/primes.hpp"
#include "simd/tier.hpp"
#include "support/limbs.hpp"

namespace sunzi::ntt {

// Transforms up to this length find all their twiddles in tables. Longer ones derive the rest row by row.
constexpr size_t tabled_points = 16384;

// A prime, and twiddles in the form that the tier's multiplier wants: "codes".
struct Roots : Prime {
  alignas(64) Word codes[tabled_points + tabled_points / 8];
  Word fourth_root_code;
  Word cube_root_codes[2][16]; // of w^k and w^2k
};

struct Family {
  Roots roots[most_primes];
  Joining joinings[2]; // for three primes, and four
};

// Coefficient k of a number starts at bit ceil(k bits / length).
struct Grid {
  size_t bits, length;
  size_t width, excess; // the quotient and remainder of bits / length
  bool weighted;        // if not, the width is even and there is no excess
};

// The widths that cutting and joining handle.
constexpr size_t least_width = 56, most_plain_width = 94, most_weighted_width = 93;

// The first levels, of radix 2, 3, 4 or 6, on one row from each part of the transform.
struct Head {
  static constexpr size_t most_radix = 6;

  size_t radix, part_points;
  size_t column, points; // the rows' place in their parts
  Word *rows[most_radix];
  const Word *sources[most_radix]; // the rows themselves, or zeros
};

// The levels within one row, and the pointwise product between them.
struct RowJob {
  enum Kind { forward, inverse, product, square, product_by_spectrum } kind;
  Word *x;
  Word *y = nullptr;              // product: the other operand, which is destroyed
  const Word *spectrum = nullptr; // product_by_spectrum
};

// Digit j is factors[j][j] times point j, plus factors[j][i] times each digit i before it, modulo prime j.
struct MixedRadix {
  Word factors[most_primes][most_primes];
};

// join writes this far past the limb where the next coefficient would start. Only the first few limbs are not zero.
constexpr size_t join_slack_limbs = 16, join_overflow_limbs = 4;

struct Kernels {
  size_t lanes, least_row_points, most_row_points; // rows have lanes * 4^k points
  size_t matrix_block_points;
  unsigned digit_bits;   // for Joining
  unsigned lost_radices; // a product of cut operands comes out over this power of 2^52

  void (*fill_codes)(Roots &);

  // Coefficients [first, first + points) of x.
  void (*cut)(Word *row, size_t first, size_t points, Limbs x, const Grid &, const Roots &);
  void (*forward_head)(const Head &, const Roots &);
  void (*inverse_head)(const Head &, const Roots &);
  // Two levels of a block, on one row from each of its quarters.
  void (*forward_pass)(Word *const (&rows)[4], size_t points, size_t block, const Roots &);
  void (*inverse_pass)(Word *const (&rows)[4], size_t points, size_t block, const Roots &);
  void (*row)(const RowJob &, size_t points, size_t block, const Roots &);

  void (*multiply)(Word *sum, const Word *a, const Word *b, size_t points, const Roots &);
  void (*multiply_add)(Word *sum, const Word *a, const Word *b, size_t points, const Roots &);
  void (*multiply_matrix)(const MatrixJob &, const Roots &);

  // Adds up coefficients (first, first + points], each at its bit, from the limb where the first one starts. Each
  // prime's row holds them backwards, and needs its scale to become the residue times the inverse cofactor.
  void (*join)(mp_limb_t *limbs, const Word *const *rows, const Word *scales, size_t primes, size_t first,
               size_t points, const Grid &, const Family &);
  // Replaces points by digits in [0, p), in whole vectors.
  void (*to_mixed_radix)(Word *planes, size_t plane_words, size_t points, size_t primes, const MixedRadix &,
                         const Family &);
};

} // namespace sunzi::ntt

SUNZI_IN_EACH_TIER(extern const ntt::Kernels ntt_kernels)

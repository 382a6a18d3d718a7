// Why sums of products through the complex transform are exact. The argument follows Percival, "Rapid multiplication
// modulo the sum and difference of highly composite numbers"; Brisebarre, Joldes, Muller, Nanes and Picot bound the
// roots' part in the same way in "Error analysis of some operations involved in the Cooley-Tukey fast Fourier
// transform". It is for the operations of butterflies.hpp and tier_kernels.cpp, rounded to nearest.
//
// Write u = 2^-53, and |x| for the 2-norm of digits or points. There are H = 2^h points. We want the coefficients of
// z = x_0 t_0 + ... + x_(c-1) t_(c-1), for real polynomials of integer digits, modulo X^(2H) + 1.
//
// Single operations. Each gives its exact complex result times 1 + e, for some complex e.
//   1. In a sum or a difference each part is rounded once, so |e| <= u. Products by i or by 1/H are exact.
//   2. A product by a stored root w is two FMAs, each on one rounded product by Im w. Those two roundings together
//      move the result by at most u |a| |Im w|, and the FMAs round it once more. With the root's own error r,
//      1 + |e| <= (1 + u)^2 (1 + r). A product of a real number by w has one rounding fewer.
//   3. Nothing underflows. Roots are multiples of 2^-63, and no value has met more than 15 of them, and one 1/H.
//
// A transform is h levels of sums and differences, and p = ceil(h/2) levels of products by roots. Let
//   1 + T = (1 + u)^h ((1 + u)^2 (1 + r))^p,    so that T is about hu + p (2u + r).
//   4. Each exact level is a multiple of a unitary map, and by 1 and 2 the computed one is off by at most |e| times
//      the norm of its result. So a forward transform X of x is off by at most T sqrt(H) |x| in norm. The stored
//      spectra S_j come from the same transform, over H, and are off by at most T |t_j| / sqrt(H).
//   5. By Cauchy and Schwarz, the sum over all points of |X_j| |S_j| is then at most (1 + T)^2 |x_j| |t_j|, and that of
//      the errors of the products X_j S_j at most ((1 + T)^2 - 1) |x_j| |t_j|.
//   6. At each point the sum takes term j in two steps, by Re X_j and by Im X_j. A step rounds each part once, so it is
//      off by at most u times the sum of |X_k| |S_k| over k <= j, plus u times the errors so far. Term j counts in
//      2 (c - j) steps.
//   7. In the inverse, each point reaches each coefficient by one path, on which exact arithmetic multiplies it by a
//      root of unity. By 1 and 2 the computed path has a further factor within T of 1. So a coefficient is off by at
//      most the sum of the points' errors, plus T times the sum of their magnitudes.
//
// Together, every coefficient is off by at most the sum over j of |x_j| |t_j| (3T + 2 (c - j) u), apart from products
// of two errors. Below 1/2, rounding gives the exact integer.
#pragma once

#include "fft/complex/roots.hpp"

#include <cmath>

namespace sunzi::complex {

constexpr size_t least_points = 16, most_points = 2 * real_tree_nodes;
constexpr size_t least_digit_bits = 12, most_digit_bits = 20, most_terms = 1024;

// A polynomial has twice as many digits as its spectrum has points. Digits are at most 2^(digit_bits - 1) in magnitude.
struct Format {
  size_t points, digit_bits;

  [[nodiscard]] SUNZI_INLINE constexpr size_t digits() const { return 2 * points; }
};

// The largest norm of that many digits.
inline double most_norm(size_t digits, size_t digit_bits) {
  return std::sqrt(static_cast<double>(digits)) * static_cast<double>(Word{1} << (digit_bits - 1));
}

// The error for each unit of |x_j| |t_j|, where c - j is `terms_left`. The last factor covers all higher orders, which
// are below 2^-40 of the first, and the roundings in working out the bound itself.
inline double error_per_norm(size_t points, double terms_left) {
  constexpr double u = 0x1p-53;
  const size_t levels = bit_length(points) - 1;
  const double transform =
      static_cast<double>(levels) * u + static_cast<double>(ceil_div(levels, 2)) * (2 * u + root_error);
  return (3 * transform + 2 * terms_left * u) * (1 + 0x1p-20);
}

// The error of one sum, for any operands of that many digits. norms[j] is |t_j|.
inline double sum_error(const Format &format, size_t operand_digits, const double *norms, size_t terms) {
  assert(terms <= most_terms && format.points <= most_points);
  double error = 0;
  for (size_t j = 0; j < terms; ++j)
    error += norms[j] * error_per_norm(format.points, static_cast<double>(terms - j));
  return error * most_norm(operand_digits, format.digit_bits);
}

inline bool is_exact(double error) { return error < 0.5; }

// A coefficient is at most the sum of |x_j| |t_j|, and error_per_norm is above 30u. So an exact sum has none above
// this.
constexpr double most_coefficient = 0x1p52 / 30;

} // namespace sunzi::complex

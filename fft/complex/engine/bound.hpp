// Why the complex engine is exact. The argument is that of ../bound.hpp, whose steps are cited by number. It holds
// whether or not an FMA is fused, so one bound serves every tier.
//
// Write u = 2^-53. The engine is the complex transform of all N real digits, less the points that are conjugates of
// others, so think of those as present. A sum of two reals is then a sum of complex numbers, and the real part of a
// point is half its sum with its conjugate. Dropping the imaginary parts of the tail, on the way up, drops only error.
//
// Single operations.
//   a. A sum is off by at most u times its magnitude, as in 1.
//   b. A product of complex numbers x w rounds four products, which moves it by at most sqrt(2) u |x| |w|, and then two
//      sums. With a root's own error r, it is off by at most (2.42 u + r) |x|. The same holds for each term of a sum of
//      products, whose two steps then cost as in 6.
//   c. An underflow adds under 2^-1022, which is nothing beside the margin below.
//
// The levels of radix 2. A row of 2^h coefficients has h levels of sums. Two of them share a product by a root, but for
// at most two levels on their own, so there are at most h/2 + 1 of those. By a and b,
//   T = hu + (floor(h/2) + 1) (2.42 u + r).
//
// The top pass of an odd radix R = 2m + 1 adds to that.
//   d. Going down, the sums and differences of digits are exact. Each part of an output is then a sum of m products and
//      perhaps a digit, so it has at most m + 1 roundings on any path. So the output is off by at most ((m + 1) u + r)
//      times the sum of the magnitudes of the R digits, which is at most sqrt(R) times their norm. The exact outputs
//      have sqrt(R) times that norm together, so the pass adds sqrt(R) ((m + 1) u + r) to T, and then a product by a
//      root.
//   e. Going up, a point meets a product by a root, then a stored root and at most m + 2 roundings.
//
// Steps 4 to 7 now hold with T of its own for each way. The division by N rounds twice. So with c terms, a coefficient
// is off by at most the sum of |x_j| |t_j|, times
//   2 T_down + T_up + (2.42 + 2c + 2) u.
#pragma once

#include "fft/complex/bound.hpp"

namespace sunzi::complex::engine {

// For each unit of that sum. The last factor covers the higher orders, and the roundings in working the bound out.
constexpr double error_per_norm(size_t length, size_t terms) {
  constexpr double u = 0x1p-53, by_root = 2.42 * u + derived_root_error, roots_of_radix[] = {0, 1.74, 2.24, 2.65};
  const auto levels = static_cast<size_t>(trailing_zeros(length));
  const size_t m = (length >> levels) / 2, root_levels = levels / 2 + 1;
  double error = 3 * (static_cast<double>(levels) * u + static_cast<double>(root_levels) * by_root);
  if (m != 0)
    error += 3 * by_root + (2 * roots_of_radix[m] + 1) * (static_cast<double>(m + 1) * u + root_error) + u;
  return (error + (4.42 + 2 * static_cast<double>(terms)) * u) * (1 + 0x1p-20);
}

// `norms` is the sum of |x_j| |t_j| for digits of magnitude 1. The error is then below 1/2.
constexpr bool is_exact(size_t length, size_t digit_bits, size_t terms, double norms) {
  return norms * static_cast<double>(Word{1} << (2 * digit_bits - 2)) * error_per_norm(length, terms) < 0.5;
}

} // namespace sunzi::complex::engine

// The compiler works the roots out in integers, so they depend on no libm, long double or rounding mode.
#include "fft/complex/roots.hpp"

#include <array>

namespace sunzi::complex {
namespace {

// Angles count in these parts of a turn, and numbers in units of 2^-63.
constexpr size_t turn = 4 * most_points;
constexpr Word fixed_one = Word{1} << 63, eighth_turn = 0x6487'ed51'10b4'611a; // pi/4

constexpr Word fixed_product(Word a, Word b) { return low_word(full_product(a, b) >> 63); }

// Taylor's series for cos x if `first` is 1, and for sin(x)/x if it is 2, by Horner's rule. For x <= pi/4 the terms
// left out are below 2^-70. A step adds less than 4 units of error, and keeps under a third of the error so far.
constexpr Word series(Word x, Word first) {
  Word sum = fixed_one;
  for (Word term = 10; term-- != 0;)
    sum = fixed_one - fixed_product(sum, fixed_product(x, x)) / ((first + 2 * term) * (first + 2 * term + 1));
  return sum;
}

// Each part is within 8 units before it is rounded to nearest, which moves a number below 1 by at most 2^-54.
static_assert(2 * (0x1p-54 + 0x1p-60) * (0x1p-54 + 0x1p-60) < root_error * root_error);
constexpr auto first_octant = [] {
  std::array<Root, turn / 8 + 1> table{};
  for (size_t angle = 0; angle < table.size(); ++angle) {
    const Word x = low_word(full_product(eighth_turn, angle) / (turn / 8));
    table[angle] = {static_cast<double>(series(x, 1)) * 0x1p-63,
                    static_cast<double>(fixed_product(x, series(x, 2))) * 0x1p-63};
  }
  return table;
}();

constexpr Root root_at(size_t angle) {
  const size_t rest = angle % (turn / 4);
  Root root = first_octant[lesser(rest, turn / 4 - rest)];
  if (rest > turn / 8)
    root = {root.im, root.re};
  for (size_t quarter = 0; quarter < angle / (turn / 4); ++quarter)
    root = {-root.im, root.re};
  return root;
}

// Of a node's r. Its children's are the square roots of r and of -r.
constexpr size_t angle_of(size_t node) { return node == 1 ? turn / 8 : angle_of(node / 2) / 2 + node % 2 * turn / 4; }

} // namespace

constinit const RootTable roots = [] {
  RootTable table{};
  for (size_t node = 1; node < most_points / 2; ++node)
    for (size_t j = 0, angle = angle_of(2 * node); j < 3; ++j)
      table.of_node[node].power[j] = root_at((j + 1) * angle);
  return table;
}();

} // namespace sunzi::complex

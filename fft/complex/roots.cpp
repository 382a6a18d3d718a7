// The compiler works the roots out in integers, so they depend on no libm, long double or rounding mode.
#include "fft/complex/roots.hpp"

#include <array>

namespace sunzi::complex {
namespace {

// Numbers count in units of 2^-63.
constexpr Word fixed_one = Word{1} << 63, eighth_turn = 0x6487'ed51'10b4'611a; // pi/4

struct FixedRoot {
  int128 part[2];
};

constexpr Word fixed_product(Word a, Word b) { return low_word(full_product(a, b) >> 63); }

// Taylor's series for cos x if `first` is 1, and for sin(x)/x if it is 2, by Horner's rule. For x <= pi/4 the terms
// left out are below 2^-70. A step adds less than 4 units of error, and keeps under a third of the error so far.
constexpr Word series(Word x, Word first) {
  const Word square = fixed_product(x, x);
  Word sum = fixed_one;
  for (Word term = 10; term-- != 0;)
    sum = fixed_one - fixed_product(sum, square) / ((first + 2 * term) * (first + 2 * term + 1));
  return sum;
}

// Each part is within 8 units before it is rounded to nearest, which moves a number below 1 by at most 2^-54.
static_assert(2 * (0x1p-54 + 0x1p-60) * (0x1p-54 + 0x1p-60) < root_error * root_error);
constexpr double rounded_part(int128 part) { return static_cast<double>(part) * 0x1p-63; }

// At `angle` parts of a turn of that many, a multiple of 8, up to an eighth of it.
constexpr FixedRoot in_first_octant(size_t angle, size_t turn) {
  const Word x = low_word(full_product(eighth_turn, angle) / (turn / 8));
  return {series(x, 1), fixed_product(x, series(x, 2))};
}

// At any angle, by the symmetries of the circle.
template <class Octant> constexpr FixedRoot root_at(size_t angle, size_t turn, const Octant &octant) {
  const size_t rest = angle % (turn / 4);
  FixedRoot root = octant(lesser(rest, turn / 4 - rest));
  if (rest > turn / 8)
    root = {root.part[1], root.part[0]};
  for (size_t quarter = 0; quarter < angle % turn / (turn / 4); ++quarter)
    root = {-root.part[1], root.part[0]};
  return root;
}

constexpr size_t tabled_turn = 4 * tabled_nodes;
constexpr auto tabled_octant = [] {
  std::array<FixedRoot, tabled_turn / 8 + 1> table{};
  for (size_t angle = 0; angle < table.size(); ++angle)
    table[angle] = in_first_octant(angle, tabled_turn);
  return table;
}();

// Of s at a node of the complex tree. Its bits, reversed, are a fraction of a quarter turn.
constexpr size_t angle_of(size_t node, size_t turn) {
  return node == 0 ? 0 : angle_of(node / 2, turn) / 2 + node % 2 * turn / 8;
}

constexpr FixedRoot tabled_root(size_t node, size_t power) {
  return root_at(power * angle_of(node, tabled_turn), tabled_turn, [](size_t angle) { return tabled_octant[angle]; });
}

// root_of(node, power) gives a FixedRoot, and `convert` makes a double of each part.
template <size_t Nodes, class RootOf, class Convert>
constexpr RootTable<Nodes> table_of(RootOf root_of, Convert convert) {
  RootTable<Nodes> table{};
  for (size_t node = 0; node < Nodes; ++node)
    for (size_t j = 0; j < 3; ++j) {
      const FixedRoot root = root_of(node, j + 1);
      for (size_t k = 0; k < 2; ++k)
        table.groups[node / RootGroup::nodes].part[j][k][node % RootGroup::nodes] = convert(root.part[k]);
    }
  return table;
}

} // namespace

constinit const RootTable<real_tree_nodes> real_tree = table_of<real_tree_nodes>(
    [](size_t node, size_t power) { return tabled_root(node == 0 ? 0 : complex_node(node), power); }, rounded_part);

constinit const RootTable<tabled_nodes> complex_tree = table_of<tabled_nodes>(tabled_root, rounded_part);

constinit const RootTable<tabled_nodes> complex_tree_rests = table_of<tabled_nodes>(
    tabled_root, [](int128 part) { return rounded_part(part - static_cast<int128>(static_cast<double>(part))); });

constinit const RootTable<complex_tree_nodes / tabled_nodes> nudges = table_of<complex_tree_nodes / tabled_nodes>(
    [](size_t k, size_t power) {
      constexpr size_t turn = 4 * complex_tree_nodes;
      const FixedRoot root = in_first_octant(power * angle_of(k, turn) / tabled_nodes, turn);
      return FixedRoot{root.part[0] - fixed_one, root.part[1]};
    },
    rounded_part);

constinit const OddRootTable odd_roots = [] {
  OddRootTable table{};
  for (size_t radix = 3; radix <= 7; radix += 2)
    for (size_t e = 1; e <= radix / 2; ++e)
      for (size_t t = 0; t < 8 * radix; ++t) {
        const FixedRoot root =
            root_at(8 * e * t, 8 * radix, [radix](size_t angle) { return in_first_octant(angle, 8 * radix); });
        for (size_t k = 0; k < 2; ++k)
          table.of_radix[radix / 2 - 1].part[e - 1][k][t] = rounded_part(root.part[k]);
      }
  return table;
}();

} // namespace sunzi::complex

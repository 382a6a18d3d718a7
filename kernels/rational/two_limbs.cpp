// Lehmer's steps take the pair nearly to the bound, and plain steps finish. No integer is allocated.
#include "kernels/rational/two_limbs.hpp"

#include "kernels/rational/lehmer.hpp"

#include <cmath>
#include <utility>

namespace sunzi::rational {

// The double is only a start. One of Newton's steps never falls below the root, and leaves it at most 1 above.
Word balanced_bound(uint128 m) {
  const uint128 square = (m - 1) / 2;
  if (square == 0)
    return 0;
  const auto start = static_cast<Word>(
      std::sqrt(static_cast<double>(high_word(square)) * 0x1p64 + static_cast<double>(low_word(square))));
  Word root = low_word((start + square / start) / 2);
  while (full_product(root, root) > square)
    --root;
  return root;
}

std::optional<WordFraction> find_word_fraction(uint128 u, uint128 m, Word max_num, Word max_den) {
  // The first remainder is -t u modulo m, and the second t u, each for its own t. No t exceeds m.
  uint128 remainders[2] = {m, u}, cofactors[2] = {0, 1};
  if (high_word(m) != 0) {
    mp_limb_t limbs[4][3] = {{low_word(m), high_word(m)}, {low_word(u), high_word(u)}, {1}, {0}};
    LimbPair pair{{limbs[0], limbs[1]}, 2}, row{{limbs[2], limbs[3]}, 1};
    if (u > max_num)
      lehmer_reduce(pair, {&row, 1}, {bit_length(max_num)});
    for (size_t side = 0; side < 2; ++side) {
      remainders[side] = join_words(limbs[side][1], limbs[side][0]);
      cofactors[side] = join_words(limbs[3 - side][1], limbs[3 - side][0]);
    }
  }
  bool negative = remainders[0] < remainders[1];
  uint128 larger = remainders[negative], smaller = remainders[!negative], before = cofactors[negative],
          den = cofactors[!negative];
  for (; smaller > max_num; negative = !negative) {
    const uint128 q = high_word(larger) == 0 ? low_word(larger) / low_word(smaller) : larger / smaller;
    larger = std::exchange(smaller, larger - q * smaller);
    before = std::exchange(den, before + q * den);
  }
  const WordFraction f{low_word(smaller), low_word(den), negative};
  if (den > max_den || (f.num == 0 ? f.den : mpn_gcd_1(&f.num, 1, f.den)) != 1)
    return std::nullopt;
  return f;
}

} // namespace sunzi::rational

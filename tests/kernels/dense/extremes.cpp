// Compiled once per vector tier.
#include "tests/kernels/dense/extremes.hpp"

#include "kernels/dense/power_table.hpp"
#include "kernels/dense/tier_arithmetic.hpp"

namespace sunzi::SUNZI_TIER {
namespace {

// The most negative, the most positive, and the largest unsigned.
template <class A> Words extreme_digit(size_t kind) {
  const uint64_t ones = low_mask(A::digit_bits);
  return kind == 0 ? A::signed_digit(ones / 2 + 1, zeros())
                   : A::signed_digit(kind == 1 ? ones / 2 : ones, kind == 1 ? ones : 0);
}

template <class A> Words add_terms(typename A::Sum &sum, size_t count, Words digit, Down column) {
  for (size_t j = 0; j < count * A::pieces; ++j)
    A::add(sum, digit, column[entry_row<A>(0, j % A::pieces)], j % A::pieces);
  return A::partial(sum, column);
}

template <class A> uint128 residue_of(Words partial, Down column) { return first_lane(A::canonical(partial, column)); }

template <class A> uint128 term_of(Words digit, Down column) {
  typename A::Sum sum = A::empty();
  return residue_of<A>(add_terms<A>(sum, 1, digit, column), column);
}

template <class Long> size_t inexact_bursts(Words partial) {
  size_t inexact = 0;
  for (size_t kind = 0; kind < 3; ++kind) {
    typename Long::Sum one = Long::empty(), all = one;
    for (size_t k = 0; k < Long::pieces; ++k) {
      Long::add(one, extreme_digit<Long>(kind), Long::piece(partial, k), k);
      for (size_t term = 0; term < Long::burst_terms; ++term)
        Long::add(all, extreme_digit<Long>(kind), Long::piece(partial, k), k);
    }
    for (size_t k = 0; k < Long::parts; ++k) {
      const Words empty = Long::part(Long::empty(), k);
      inexact += first_lane(Long::part(all, k) - empty) != Long::burst_terms * first_lane(Long::part(one, k) - empty);
    }
  }
  return inexact;
}

template <class Long> size_t inexact_sums(Word m, Word entry) {
  using A = typename Long::Modular;
  const PowerTable<A> table(&m, 1, 1, [=](size_t, size_t) { return entry; });
  const Down column = table.down(0);
  const Words ones = low_mask(A::digit_bits), top = A::top_digit(ones, ones);
  typename A::Sum unit = A::empty();
  const Words above = add_terms<A>(unit, 1, A::digit(1), column);
  size_t inexact = (residue_of<A>(above, column) != entry % m) + inexact_bursts<Long>(above);

  for (size_t kind = 0; kind < 3; ++kind) {
    typename A::Sum sum = A::empty();
    add_terms<A>(sum, A::block_digits - 1, extreme_digit<A>(kind), column);
    add_terms<A>(sum, 1, top, column);
    A::absorb(sum, above, column, 0);
    const uint128 expected = (A::block_digits - 1) * term_of<A>(extreme_digit<A>(kind), column) +
                             term_of<A>(top, column) + full_product(entry % m, entry % m) % m;
    inexact += residue_of<A>(A::partial(sum, column), column) != expected % m;
  }

  typename A::Sum weighed = A::empty();
  for (size_t member = 0; member < most_members; ++member)
    add_word<A>(weighed, ~zeros(), column, 0);
  return inexact +
         (residue_of<A>(A::partial(weighed, column), column) != full_product(UINT64_MAX, entry) % m * most_members % m);
}

} // namespace

size_t inexact_extreme_sums(uint64_t m) {
  // Entries near 0, m/2 and m. Their low bits put a wide word's small piece at its ends, and are odd, so that any
  // rounding shows. With 8 or 24 in the low bits, the products with the extreme digits round by half a step.
  constexpr uint64_t low_pieces[] = {0, 7, 8, 9, 24, 0x1ff, 0x201, 0x3ff, 0x3fdff, 0x401ff, 0x7fe01, 0x3ff'ffffffff};
  size_t inexact = 0;
  for (const uint64_t low : low_pieces) {
    const uint64_t step = uint64_t{1} << (low >> 20 == 0 ? 20 : 42), near_half = (m / 2 & -step) - step + low;
    const uint64_t entries[] = {low, m - 1 - low, m / 2 - low, m / 2 + 1 + low, near_half, m - near_half};
    for (const uint64_t entry : entries)
      inexact += inexact_sums<WideLong>(m, entry) + (m <= largest_narrow_word ? inexact_sums<NarrowLong>(m, entry) : 0);
  }
  return inexact;
}

} // namespace sunzi::SUNZI_TIER

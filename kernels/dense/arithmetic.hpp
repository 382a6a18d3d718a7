// What the vector kernels ask of a multiplier. Both directions are sums of products of a digit of a long number and a
// word, and the word comes in pieces that the multiplier can take. fma.hpp and ifma.hpp each supply four classes: a
// Modular and a Long arithmetic, for narrow and for wide words. All values travel as Words, doubles included.
//
// Both kinds
//   digit_bits, pieces
//   Sum, empty()                     a sum of products, and one that has none yet
//   add(sum, digit, piece, k)        adds the product of a digit and piece k of a word
//   digit(raw)                       a field of bits as a digit
//   signed_digit(raw, below)         the same, balanced if that helps; `below` is the next lower field
//   top_digit(raw, below)            the last of a run of signed digits
// Modular: sums of up to block_digits products, then taken modulo the word
//   constants, set_constants         the rows that head a table; sets those after the word and its inverse
//   set_entry(rows, r, m)            writes the pieces of residues across a tile
//   merge(sum, other)                adds another sum; up to most_merges of them in a block
//   partial(sum, column)             a lazy residue, in the arithmetic's own form
//   partials<Count>(r, sums, column) the same for several, where that is faster
//   absorb(sum, partial, column, e)  adds a lazy residue times entry e, on top of a full block
//   canonical(partial, column)       the residue in [0, m)
//   fraction_rows, set_fraction      a number in [0, 1), given in units of 2^-128, as rows `step` words apart
//   fraction_sum(digits, n, column)  an integer within 1/2 + fraction_sum_error of a block's sum of digits times those
//   add_fraction_sum(sum, whole)     adds that, in the place of `absorb`
// Long: sums of up to burst_terms products, then added to integer columns of weight 2^digit_bits each
//   Modular                          the arithmetic whose lazy residues are the factors
//   value(partial), piece(partial, k), quotient(q)   a factor as a double, in pieces, and from a small double
//   factor(a)                        a factor from a residue in [0, m); a sum takes unsigned_burst_terms of those
//   parts, part(sum, k)              part k, less that of empty(), belongs k columns up
//   column_bias                      keeps columns positive: a multiple of 2^digit_bits, above any negative column
#pragma once

#include "kernels/dense/packing.hpp"
#include "kernels/lane_integers.hpp"
#include "kernels/lane_residues.hpp"

namespace sunzi::SUNZI_TIER {

// A table is made of tiles of `lanes` moduli, and a tile of rows with one word per modulus. A kernel sees it either
// across a tile, with a modulus in each lane, or down one column, with an integer in each lane.
using Across = Entries<lanes>;
using Down = Entries<lanes, true>;

constexpr double fraction_sum_error = 0.0625;

constexpr size_t most_merges = 3;
constexpr size_t modulus_row = 0, inverse_row = 1;

template <class A> constexpr size_t digits_per_word = ceil_div(64, A::digit_bits);
// The shortest run of digits that ends on a limb boundary.
template <class A> constexpr size_t group_digits = 64 >> trailing_zeros(A::digit_bits);
template <class A> constexpr size_t group_limbs = A::digit_bits >> trailing_zeros(A::digit_bits);

template <class A> SUNZI_INLINE constexpr size_t entry_row(size_t entry, size_t piece) {
  return A::constants + entry * A::pieces + piece;
}

// Digit j of any 64-bit word.
template <class A> SUNZI_INLINE Words word_digit(Words word, size_t j) {
  const Words field = word >> static_cast<int>(j * A::digit_bits);
  return A::digit(j + 1 == digits_per_word<A> ? field : field & low_mask(A::digit_bits));
}

// Adds any 64-bit word times c, where the entries from `entry` on hold c, c 2^digit_bits, ...
template <class A, class Column> SUNZI_INLINE void add_word(typename A::Sum &sum, Words word, Column c, size_t entry) {
  SUNZI_UNROLL for (size_t j = 0; j < digits_per_word<A>; ++j) {
    SUNZI_UNROLL for (size_t k = 0; k < A::pieces; ++k) {
      A::add(sum, word_digit<A>(word, j), c[entry_row<A>(entry + j, k)], k);
    }
  }
}

// The same for several sums, and quicker where every word is one digit.
template <class A, size_t Count, class Column>
SUNZI_INLINE void add_short_words(typename A::Sum (&sums)[Count], const Words (&words)[Count], Column c, size_t entry) {
  Words all = zeros();
  SUNZI_UNROLL for (size_t i = 0; i < Count; ++i) all |= words[i];
  if (__builtin_expect(any_bit(all >> static_cast<int>(A::digit_bits)), 0)) {
    SUNZI_UNROLL for (size_t i = 0; i < Count; ++i) add_word<A>(sums[i], words[i], c, entry);
    return;
  }
  SUNZI_UNROLL for (size_t i = 0; i < Count; ++i) {
    SUNZI_UNROLL for (size_t k = 0; k < A::pieces; ++k)
        A::add(sums[i], A::digit(words[i]), c[entry_row<A>(entry, k)], k);
  }
}

// The lazy residues of several sums modulo the same word.
template <class A, size_t Count, class Column>
SUNZI_INLINE void partials_of(Words *r, const typename A::Sum *sums, Column c) {
  if constexpr (requires { A::template partials<Count>(r, sums, c); })
    A::template partials<Count>(r, sums, c);
  else
    SUNZI_UNROLL for (size_t i = 0; i < Count; ++i) r[i] = A::partial(sums[i], c);
}

// That product alone, as a residue.
template <class A, class Column> SUNZI_INLINE Words word_product(Words word, Column c, size_t entry) {
  typename A::Sum sum = A::empty();
  add_word<A>(sum, word, c, entry);
  return A::canonical(A::partial(sum, c), c);
}

template <class A, size_t Rows, size_t Columns> SUNZI_INLINE void empty_sums(typename A::Sum (&sums)[Rows][Columns]) {
  SUNZI_UNROLL for (size_t i = 0; i < Rows * Columns; ++i) sums[i / Columns][i % Columns] = A::empty();
}

// The step of every inner loop: an outer product. Its shorter side stays in registers, while the other streams past.
template <class A, size_t Factors, size_t Digits, class GetDigit, class GetPiece>
SUNZI_INLINE void add_products(typename A::Sum (&sums)[Factors][Digits], GetDigit get_digit, GetPiece get_piece) {
  if constexpr (Factors * A::pieces < Digits) {
    Words pieces[Factors * A::pieces];
    SUNZI_UNROLL for (size_t i = 0; i < Factors * A::pieces; ++i) {
      pieces[i] = in_register(get_piece(i / A::pieces, i % A::pieces));
    }
    SUNZI_UNROLL for (size_t d = 0; d < Digits; ++d) {
      const Words digit = in_register(get_digit(d));
      SUNZI_UNROLL for (size_t i = 0; i < Factors * A::pieces; ++i) {
        A::add(sums[i / A::pieces][d], digit, pieces[i], i % A::pieces);
      }
    }
  } else {
    Words digits[Digits];
    SUNZI_UNROLL for (size_t d = 0; d < Digits; ++d) digits[d] = in_register(get_digit(d));
    SUNZI_UNROLL for (size_t i = 0; i < Factors * A::pieces; ++i) {
      const Words piece = in_register(get_piece(i / A::pieces, i % A::pieces));
      SUNZI_UNROLL for (size_t d = 0; d < Digits; ++d) A::add(sums[i / A::pieces][d], digits[d], piece, i % A::pieces);
    }
  }
}

// What the sums of a Long arithmetic for adjacent digits give to column j.
template <class A, size_t Digits> SUNZI_INLINE Words column_of(const typename A::Sum (&sums)[Digits], size_t j) {
  Words column = zeros();
  SUNZI_UNROLL for (size_t k = 0; k < A::parts; ++k) {
    if (k <= j && j - k < Digits)
      column += A::part(sums[j - k], k);
  }
  return column;
}

// Asks for the next panel's residues of the words from `first` up to `end`.
template <class Panel>
SUNZI_INLINE void prefetch_rows(const Panel &panel, const Packing &packing, size_t first, size_t end) {
  panel.fetch(packing.first(first), packing.first(end));
}

// A batch kernel gives three quarters of the registers to sums: panel_vectors of integers by tile_width columns.
constexpr size_t tile_width = registers / 8;
template <class A> constexpr size_t panel_vectors = 6 * sizeof(Words) / sizeof(typename A::Sum);

} // namespace sunzi::SUNZI_TIER

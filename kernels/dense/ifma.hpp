// Sums of products on the 52-bit multiplier, for the avx512ifma tier. See arithmetic.hpp for the members.
// Everything is unsigned. A word has one piece if it is narrow, and a second, of its top 12 bits, if it is wide.
#pragma once

#include "kernels/dense/arithmetic.hpp"

namespace sunzi::SUNZI_TIER {

template <size_t DigitBits, size_t Pieces> struct IfmaProducts {
  static constexpr size_t digit_bits = DigitBits, pieces = Pieces;

  struct Sum {
    Words part[Pieces + 1];
  };
  SUNZI_INLINE static Sum empty() { return {}; }
  SUNZI_INLINE static void merge(Sum &sum, const Sum &other) {
    SUNZI_UNROLL for (size_t k = 0; k <= Pieces; ++k) sum.part[k] += other.part[k];
  }

  // A fraction is kept to 104 bits, and each product is cut below 2^-52.
  static constexpr size_t fraction_rows = 2;
  static void set_fraction(Word *column, size_t step, uint128 fraction) {
    column[0] = low_word(fraction >> 76);
    column[step] = low_word(fraction >> 24);
  }
  template <class Column> SUNZI_INLINE static Words fraction_sum(const Word *digits, size_t count, Column c) {
    Words whole = zeros(), rest = Word{1} << 51, below = zeros();
    for (size_t j = 0; j < count; ++j) {
      const Words a = load(digits + j * lanes);
      add_halves(rest, whole, a, c[2 * j]);
      below = add_high(below, a, c[2 * j + 1]);
    }
    return whole + ((rest + below) >> 52);
  }
  // It is at most the sum of the digits, so it does what one more to each entry would.
  SUNZI_INLINE static void add_fraction_sum(Sum &sum, Words whole) { sum.part[0] += whole; }

  SUNZI_INLINE static Words digit(Words raw) { return raw; }
  SUNZI_INLINE static Words signed_digit(Words raw, Words /*below*/) { return raw; }
  SUNZI_INLINE static Words top_digit(Words raw, Words /*below*/) { return raw; }
};

// Digits of 52 bits; part k has weight 2^(52k).
template <size_t Pieces> struct FullDigits : IfmaProducts<52, Pieces> {
  using Sum = typename IfmaProducts<52, Pieces>::Sum;
  SUNZI_INLINE static void add(Sum &sum, Words digit, Words piece, size_t k) {
    add_halves(sum.part[k], sum.part[k + 1], digit, piece);
  }
};

// A lazy residue is in [0, 4m), so it is a digit. Shoup's products replace Montgomery's step, which rules out even m.
struct NarrowModular : FullDigits<1> {
  static constexpr size_t block_digits = 96, constants = 7;
  static constexpr size_t minus_modulus_row = 2, // -m
      coarse_inverse_row = 3,                    // 2^62 / m, or 0 if that needs more than 52 bits
      one_quotient_row = 4,                      // (2^52 - 1) / m
      base_row = 5,                              // b = 2^52 mod m
      base_quotient_row = 6;                     // 2^52 b / m

  static void set_constants(Word *column, Word m) {
    const Word base = (Word{1} << 52) % m;
    column[minus_modulus_row * lanes] = -m;
    column[coarse_inverse_row * lanes] = m > 1024 ? (Word{1} << 62) / m : 0;
    column[one_quotient_row * lanes] = low_mask(52) / m;
    column[base_row * lanes] = base;
    column[base_quotient_row * lanes] = low_word((uint128{base} << 52) / m);
  }
  SUNZI_INLINE static void set_entry(Word *rows, Words r, Words /*m*/) { store(rows, r); }

  // The sum is 2^52 high + (low mod 2^52), with high < 97 (m + 2). The coarse quotient brings high below 2^52. Then
  // each half has a quotient that is short by less than 2.
  template <class Column> SUNZI_INLINE static Words partial(const Sum &sum, Column c) {
    const Words low = sum.part[0], minus_m = c[minus_modulus_row];
    Words high = sum.part[1] + (low >> 52);
    high = add_low(high, add_high(zeros(), high >> 10, c[coarse_inverse_row]), minus_m);
    const Words q = add_high(add_high(zeros(), low, c[one_quotient_row]), high, c[base_quotient_row]);
    return add_low(add_low(low, high, c[base_row]), q, minus_m) & low_mask(52);
  }
  template <class Column> SUNZI_INLINE static void absorb(Sum &sum, Words partial, Column c, size_t entry) {
    add(sum, partial, c[entry_row<NarrowModular>(entry, 0)], 0);
  }
  template <class Column> SUNZI_INLINE static Words canonical(Words partial, Column c) {
    const Words m = c[modulus_row], r = halve_range(partial, m + m);
    return halve_range(r, m);
  }
};

// Digits of 40 bits: the product with the top piece then has no high half, and the quotient, below 98 * 2^40, is
// known from doubles to 1/10 after six roundings. Parts 1 and 2 both have weight 2^52. A lazy residue is the residue.
struct WideModular : IfmaProducts<40, 2> {
  static constexpr size_t block_digits = 96, constants = 2;

  SUNZI_INLINE static void add(Sum &sum, Words digit, Words piece, size_t k) {
    sum.part[2 * k] = add_low(sum.part[2 * k], digit, piece);
    if (k == 0)
      sum.part[1] = add_high(sum.part[1], digit, piece);
  }

  static void set_constants(Word * /*column*/, Word /*m*/) {}
  SUNZI_INLINE static void set_entry(Word *rows, Words r, Words /*m*/) {
    store(rows, r);
    store(rows + lanes, r >> 52);
  }

  template <class Column> SUNZI_INLINE static Words partial(const Sum &sum, Column c) {
    const Words low = sum.part[0], high = sum.part[1] + sum.part[2], m = c[modulus_row];
    const Reals estimate = fms(fma(to_reals(high), 0x1p52, to_reals(low)), as_reals(c[inverse_row]), 0.25);
    const Words r = low + (high << 52) - low_product(rounded_words(estimate), m);
    return correct_remainder(r, estimate - (estimate + rounder - rounder), m);
  }
  template <class Column> SUNZI_INLINE static void absorb(Sum &sum, Words partial, Column c, size_t entry) {
    add_word<WideModular>(sum, partial, c, entry);
  }
  template <class Column> SUNZI_INLINE static Words canonical(Words partial, Column /*c*/) { return partial; }
};

// Bursts serve only the cache.
template <class ModularArithmetic> struct IfmaLong : FullDigits<ModularArithmetic::pieces> {
  using Modular = ModularArithmetic;
  using Sum = typename FullDigits<Modular::pieces>::Sum;
  static constexpr size_t parts = Modular::pieces + 1, burst_terms = 65, unsigned_burst_terms = burst_terms;
  static constexpr Word column_bias = 0;
  // A term adds less than 3 * 2^52 to a column, and all of them fit a word.
  static_assert((most_reconstructed_moduli + 1) * 3 * 0x1p52 < 0x1p64);

  SUNZI_INLINE static Reals value(Words partial) { return to_reals(partial); }
  SUNZI_INLINE static Words piece(Words partial, size_t k) { return k == 1 ? partial >> 52 : partial; }
  SUNZI_INLINE static Words quotient(Reals q) { return rounded_words(q); }
  SUNZI_INLINE static Words factor(Words a) { return a; }

  SUNZI_INLINE static Words part(const Sum &sum, size_t k) { return sum.part[k]; }
};

using NarrowLong = IfmaLong<NarrowModular>;
using WideLong = IfmaLong<WideModular>;

} // namespace sunzi::SUNZI_TIER

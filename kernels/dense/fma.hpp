// Exact sums of products in doubles, for the avx2 and avx512 tiers. See arithmetic.hpp for the members.
// Signed digits of d bits are at most 2^(d-1) in magnitude; the others are at most 2^d, and count as two.
#pragma once

#include "kernels/dense/arithmetic.hpp"

namespace sunzi::SUNZI_TIER {

// Booth's recoding: the top bit of a field counts negatively there, and as 1 in the field above. The result is at
// most 2^(bits - 1) in magnitude.
SUNZI_INLINE Words recoded(Words field, int bits, Words carry) {
  const double offset = 0x1p52 + static_cast<double>(uint64_t{1} << (bits - 1));
  return as_words(as_reals((field ^ bits_of(offset)) + carry) - offset);
}

// The representative of least magnitude, in two's complement.
SUNZI_INLINE Words balanced(Words r, Words m) { return r - (m & sign_mask((m >> 1) - r)); }

template <int DigitBits, size_t Pieces> struct FmaProducts {
  static constexpr size_t digit_bits = DigitBits, pieces = Pieces;

  struct Sum {
    Reals part[Pieces];
  };
  SUNZI_INLINE static void add(Sum &sum, Words digit, Words piece, size_t k) {
    sum.part[k] = fma(as_reals(digit), as_reals(piece), sum.part[k]);
  }

  SUNZI_INLINE static Words digit(Words raw) { return as_words(exact_reals(raw)); }
  SUNZI_INLINE static Words signed_digit(Words raw, Words below) {
    return recoded(raw, DigitBits, below >> (DigitBits - 1));
  }
  SUNZI_INLINE static Words top_digit(Words raw, Words below) { return digit(raw + (below >> (DigitBits - 1))); }
};

// An entry is low + high, with |low| <= 2^24, and high a multiple of 2^25 with |high| <= 2^49. A lazy residue is a
// double r with |r| <= m (1/2 + 2^-20). In units of 2^47, the low sum takes 49 from a block and 5 from absorb, and
// partial adds 5 more: within the 64 that a double holds exactly.
struct NarrowModular : FmaProducts<24, 2> {
  static constexpr size_t block_digits = 48, constants = 3, real_modulus_row = 2;
  static constexpr WordCost cost{60, 20};

  static void set_constants(uint64_t *column, uint64_t m) {
    column[real_modulus_row * lanes] = bits_of(static_cast<double>(m));
  }
  SUNZI_INLINE static void set_entry(uint64_t *rows, Words r, Words m) {
    const Reals whole = as_reals(balanced(r, m) + bits_of(rounder)) - rounder;
    const Reals high = rounded_product(whole, 0x1p-25) * 0x1p25;
    store(rows, as_words(whole - high));
    store(rows + lanes, as_words(high));
  }

  // high + low less a multiple of m. Exact when the result, and the result less low, are within 2^53.
  template <class Column> SUNZI_INLINE static Reals remainder(Reals estimate, Reals high, Reals low, Column c) {
    return fnma(rounded_product(estimate, as_reals(c[inverse_row])), as_reals(c[real_modulus_row]), high) + low;
  }
  template <class Column> SUNZI_INLINE static Words partial(const Sum &sum, Column c) {
    return as_words(remainder(sum.part[1] + sum.part[0], sum.part[1], sum.part[0], c));
  }
  template <class Column> SUNZI_INLINE static void absorb(Sum &sum, Words partial, Column c, size_t entry) {
    const size_t row = entry_row<NarrowModular>(entry, 0);
    const Reals r = as_reals(partial), power = as_reals(c[row]) + as_reals(c[row + 1]), high = r * power;
    sum.part[0] += remainder(high, high, fms(r, power, high), c);
  }
  template <class Column> SUNZI_INLINE static Words canonical(Words partial, Column c) {
    const Words r = rounded_words(as_reals(partial));
    return r + (c[modulus_row] & sign_mask(r));
  }
};

// An entry is p_0 + 2^21 p_1 + 2^42 p_2 with |p_0|, |p_1| <= 2^20; m is cut there too. A lazy residue is the residue.
// The digits of a block and of absorb add up to D < 102 * 2^25, and the quotient is below D/2 + 1 and known to 2^-17.
// So the sums and the two low pieces of the remainder stay below 205 * 2^45 < 2^53, and the top one cancels.
struct WideModular : FmaProducts<26, 3> {
  static constexpr size_t block_digits = 96, constants = 5, modulus_pieces_row = 2;
  static constexpr WordCost cost{84, 38};

  static void set_constants(uint64_t *column, uint64_t m) {
    for (size_t k = 0; k < pieces; ++k)
      column[(modulus_pieces_row + k) * lanes] = bits_of(static_cast<double>(m >> 21 * k & low_mask(k < 2 ? 21 : 22)));
  }
  SUNZI_INLINE static void set_entry(uint64_t *rows, Words r, Words m) {
    const Words whole = balanced(r, m), low = whole & low_mask(21), middle = whole >> 21 & low_mask(21);
    store(rows, recoded(low, 21, zeros()));
    store(rows + lanes, recoded(middle, 21, low >> 20));
    store(rows + 2 * lanes, recoded(whole >> 42, 22, middle >> 20));
  }

  template <class Column> SUNZI_INLINE static Words partial(const Sum &sum, Column c) {
    const Reals whole = fma(fma(sum.part[2], 0x1p21, sum.part[1]), 0x1p21, sum.part[0]);
    const Reals estimate = fms(whole, as_reals(c[inverse_row]), 0.25), q = estimate + rounder - rounder;
    Reals rest[pieces];
    SUNZI_UNROLL for (size_t k = 0; k < pieces; ++k) rest[k] =
        fnma(q, as_reals(c[modulus_pieces_row + k]), sum.part[k]);
    // Carries until each piece is within the reach of a rounder, whose own bits the shift pushes out.
    constexpr double carry_rounder = rounder * 0x1p21;
    const Reals carry = rest[0] + carry_rounder, low = rest[0] - (carry - (carry_rounder + rounder));
    const Reals high = fma(rest[2], 0x1p21, rest[1]) + rounder;
    const Words r = ((as_words(high) + as_words(carry)) << 21) + as_words(low) - bits_of(rounder);
    return correct_remainder(r, estimate - q, c[modulus_row]);
  }
  template <class Column> SUNZI_INLINE static void absorb(Sum &sum, Words partial, Column c, size_t entry) {
    add_word<WideModular>(sum, partial, c, entry);
  }
  template <class Column> SUNZI_INLINE static Words canonical(Words partial, Column /*c*/) { return partial; }
};

// Sums start at the rounder, so their bits are integers with no conversion. Pieces are at most 2^24 + 2^5 and digits
// 2^23, so fifteen products stay within its 2^51. A column of 1,025 terms stays below 2^60.
template <size_t Pieces> struct FmaLong : FmaProducts<24, Pieces> {
  using Sum = typename FmaProducts<24, Pieces>::Sum;
  static constexpr size_t parts = Pieces, chunk_terms = 15, stored_bytes = sizeof(float);
  static constexpr uint64_t column_bias = uint64_t{1} << 62;

  SUNZI_INLINE static Sum empty() {
    Sum sum;
    SUNZI_UNROLL for (Reals &part : sum.part) part = rounder;
    return sum;
  }
  SUNZI_INLINE static void store_digits(void *p, Words digits) { store_floats(p, as_reals(digits)); }
  SUNZI_INLINE static Words load_digits(const void *p) { return as_words(load_floats(p)); }
};

// A factor is signed, and is cut at 2^25: one bit past the next column.
struct NarrowLong : FmaLong<2> {
  using Modular = NarrowModular;
  static constexpr WordCost cost{60, 0};

  SUNZI_INLINE static Reals value(Words partial) { return as_reals(partial); }
  SUNZI_INLINE static Words piece(Words partial, size_t k) {
    const Reals high = rounded_product(as_reals(partial), 0x1p-25);
    return as_words(k == 1 ? high : fnma(high, 0x1p25, as_reals(partial)));
  }
  SUNZI_INLINE static Words quotient(Reals q) { return as_words(q); }
  SUNZI_INLINE static Words part(const Sum &sum, size_t k) {
    const Words bits = as_words(sum.part[k]);
    return k == 1 ? bits + bits : bits;
  }
};

// A factor is unsigned, and is cut into digits.
struct WideLong : FmaLong<3> {
  using Modular = WideModular;
  static constexpr WordCost cost{90, 0};

  SUNZI_INLINE static Words piece(Words partial, size_t k) { return word_digit<WideLong>(partial, k); }
  SUNZI_INLINE static Reals value(Words partial) {
    const Reals upper = fma(as_reals(piece(partial, 2)), 0x1p24, as_reals(piece(partial, 1)));
    return fma(upper, 0x1p24, as_reals(piece(partial, 0)));
  }
  SUNZI_INLINE static Words quotient(Reals q) { return rounded_words(q); }
  SUNZI_INLINE static Words part(const Sum &sum, size_t k) { return as_words(sum.part[k]); }
};

} // namespace sunzi::SUNZI_TIER

// Exact sums of products in doubles, for the avx2, avx512 and neon tiers. See arithmetic.hpp for the members.
//
// A product of a digit and a word has far more bits than a double, so it goes into an anchored sum (simd/lanes.hpp).
// That takes two FMAs and two additions, where cutting both factors until their products fit would take four FMAs.
// CPUs that add on ports of their own do it in little more than half the time.
//
// Signed digits of d bits are at most 2^(d-1) in magnitude; the others are at most 2^d, and count as two.
#pragma once

#include "kernels/dense/arithmetic.hpp"

namespace sunzi::SUNZI_TIER {

// The representative of least magnitude, in two's complement.
SUNZI_INLINE Words balanced(Words r, Words m) { return r - (m & sign_mask((m >> 1) - r)); }

// Piece 0 of a word goes into the anchored sum of `upper` and `low`. A wide word has a second piece, of the few bits
// that a double lacks, whose products are exact as they are and go into `small`.
template <int DigitBits, size_t Pieces> struct FmaProducts {
  static constexpr size_t digit_bits = DigitBits, pieces = Pieces;
  static constexpr size_t upper = 0, low = 1, small = 2;

  struct Sum {
    Reals part[Pieces + 1];
  };
  SUNZI_INLINE static void add(Sum &sum, Words digit, Words piece, size_t k) {
    if (k == 0)
      add_anchored(sum.part[upper], sum.part[low], as_reals(digit), as_reals(piece));
    else
      sum.part[Pieces] = fma(as_reals(digit), as_reals(piece), sum.part[Pieces]);
  }

  SUNZI_INLINE static Words digit(Words raw) { return as_words(exact_reals(raw)); }
  // Booth's recoding: the top bit of a field counts negatively there, and as 1 in the field above.
  SUNZI_INLINE static Words signed_digit(Words raw, Words below) {
    constexpr double offset = 0x1p52 + two_to(DigitBits - 1);
    return as_words(as_reals((raw ^ bits_of(offset)) + (below >> (DigitBits - 1))) - offset);
  }
  SUNZI_INLINE static Words top_digit(Words raw, Words below) { return digit(raw + (below >> (DigitBits - 1))); }
};

// With U = 2^(52 + StepBits), `upper` starts from 5U/4 and stays between U/2 and 2U. So it is a multiple of half of
// 2^StepBits, the difference of any two values within U is exact, and a product leaves at most that half to `low`.
template <int DigitBits, size_t Pieces, int StepBits, size_t BlockDigits>
struct FmaModular : FmaProducts<DigitBits, Pieces> {
  using Sum = typename FmaProducts<DigitBits, Pieces>::Sum;
  static constexpr size_t block_digits = BlockDigits, fraction_rows = 1;
  static constexpr double anchor = 5 * two_to(50 + StepBits), reach = 3 * two_to(50 + StepBits);
  static constexpr double most_low = two_to(StepBits - 1);
  // The magnitudes of a block's digits, the last of which may be unsigned, and of a word's that is absorbed.
  static constexpr double digit_sum = (block_digits + 4) * two_to(DigitBits - 1);

  SUNZI_INLINE static Sum empty() {
    Sum sum{};
    sum.part[0] = anchor;
    return sum;
  }
  SUNZI_INLINE static void merge(Sum &sum, const Sum &other) {
    add_anchored(sum.part[0], sum.part[1], other.part[0] - anchor, 1.0);
    SUNZI_UNROLL for (size_t k = 1; k <= Pieces; ++k) sum.part[k] += other.part[k];
  }

  // A fraction is kept to 2^-54 + 2^-64, and the roundings of `rest` add less than 2^-40.
  static_assert(digit_sum * (0x1p-54 + 0x1p-64) + 0x1p-40 < fraction_sum_error);
  static void set_fraction(Word *column, size_t /*step*/, uint128 fraction) {
    column[0] = bits_of(static_cast<double>(high_word(fraction)) * 0x1p-64);
  }
  template <class Column> SUNZI_INLINE static Words fraction_sum(const Word *digits, size_t count, Column c) {
    Reals whole = 0.0, rest = 0.0;
    for (size_t j = 0; j < count; ++j) {
      const Reals a = as_reals(load(digits + j * lanes)), fraction = as_reals(c[j]);
      const Reals product = rounded_product(a, fraction);
      whole += product;
      rest += fms(a, fraction, product);
    }
    return as_words(whole + (rest + rounder - rounder));
  }
  SUNZI_INLINE static void add_fraction_sum(Sum &sum, Words whole) { sum.part[Pieces] += as_reals(whole); }
};

// An entry is one double, at most m/2 in magnitude. A lazy residue is a double too.
struct NarrowModular : FmaModular<44, 1, 47, 80> {
  static constexpr size_t constants = 3, real_modulus_row = 2;

  // The quotient is at most digit_sum / 2, and its estimate has two roundings. A fraction_sum adds digit_sum / m to
  // the quotient, and so less than 1/4 to the remainder, which stays within (-m, m).
  static constexpr double most_entry = 0x1p49, most_lazy = 2 * most_entry * (0.5 + digit_sum / 2 * 0x1p-52) + 1;
  static_assert(digit_sum * most_entry + (block_digits + 3) * most_low <= reach);
  // `low` takes a block, three merges, and a lazy residue or a fraction_sum. `remainder` needs room for its result.
  static_assert(most_lazy <= digit_sum && (block_digits + 3) * most_low + digit_sum + most_lazy <= 0x1p53);

  static void set_constants(Word *column, Word m) {
    column[real_modulus_row * lanes] = bits_of(static_cast<double>(m));
  }
  SUNZI_INLINE static void set_entry(Word *rows, Words r, Words m) {
    store(rows, as_words(signed_reals(balanced(r, m))));
  }

  // high + rest less a multiple of m. Exact when the result, and the result less `rest`, are within 2^53.
  template <class Column> SUNZI_INLINE static Reals remainder(Reals estimate, Reals high, Reals rest, Column c) {
    return fnma(rounded_product(estimate, as_reals(c[inverse_row])), as_reals(c[real_modulus_row]), high) + rest;
  }
  template <class Column> SUNZI_INLINE static Words partial(const Sum &sum, Column c) {
    const Reals high = sum.part[upper] - anchor;
    return as_words(remainder(high + sum.part[low], high, sum.part[low], c));
  }
  template <class Column> SUNZI_INLINE static void absorb(Sum &sum, Words partial, Column c, size_t entry) {
    const Reals r = as_reals(partial), power = as_reals(c[entry_row<NarrowModular>(entry, 0)]), high = r * power;
    sum.part[low] += remainder(high, high, fms(r, power, high), c);
  }
  template <class Column> SUNZI_INLINE static Words canonical(Words partial, Column c) {
    const Words r = rounded_words(as_reals(partial));
    return r + (c[modulus_row] & sign_mask(r));
  }
};

// An entry, at most m/2 in magnitude, is a multiple of 2^10 plus at most 2^9. The modulus is a multiple of 2^11 plus
// at most 2^10. A lazy residue is the residue.
struct WideModular : FmaModular<38, 2, 56, 96> {
  static constexpr size_t constants = 4, modulus_pieces_row = 2;

  static_assert(digit_sum * 0x1p63 + (block_digits + 5) * most_low <= reach);
  // `low` holds multiples of 2^10 from a block, three merges and a word. It leaves `partial` room for the remainder.
  static_assert((block_digits + 5) * most_low + 0x1p54 + 0.76 * 0x1p64 <= 0x1p64);
  // `small`, with a fraction_sum; and the quotient, about digit_sum / 2, times the small piece of m.
  static_assert(digit_sum * (0x1p9 + 2) + 0x1p33 <= 0x1p53);

  static void set_constants(Word *column, Word m) {
    const Word multiple = ((m >> 10) + 1) >> 1;
    column[modulus_pieces_row * lanes] = bits_of(static_cast<double>(multiple) * 0x1p11);
    column[(modulus_pieces_row + 1) * lanes] = bits_of(static_cast<double>(static_cast<int64_t>(m - (multiple << 11))));
  }
  SUNZI_INLINE static void set_entry(Word *rows, Words r, Words m) {
    const Words whole = balanced(r, m);
    const Reals top = signed_reals(signed_shift_right(whole, Words(32))), bottom = exact_reals(whole & low_mask(32));
    const Reals multiple = rounded_product(bottom, 0x1p-10) * 0x1p10;
    store(rows, as_words(fma(top, 0x1p32, multiple)));
    store(rows + lanes, as_words(bottom - multiple));
  }

  // An entry's first piece is at most twice the entry, its second at most the entry, and no product leaves more than
  // itself to `low`. So the quotient is known to 1/100, and the remainder is in (-0.26 m, 0.76 m).
  template <class Column> SUNZI_INLINE static Words partial(const Sum &sum, Column c) {
    const Reals high = sum.part[upper] - anchor, rest = sum.part[low] + sum.part[small];
    const Reals estimate = fms(high + rest, as_reals(c[inverse_row]), 0.25), q = estimate + rounder - rounder;
    // Exact, as a multiple of 2^11 that is within `low` + 2^54 of the remainder.
    const Reals coarse = fnma(q, as_reals(c[modulus_pieces_row]), high), m_rest = as_reals(c[modulus_pieces_row + 1]);
    // A multiple of 2^32 near the remainder, and then exactly what is left. The shift pushes the rounder's bits out.
    constexpr double top_rounder = rounder * 0x1p32;
    const Reals top = fnma(q, m_rest, coarse + rest) + top_rounder;
    const Reals bottom = fnma(q, m_rest, coarse - (top - top_rounder) + sum.part[low] + sum.part[small]);
    return correct_remainder((as_words(top) << 32) + rounded_words(bottom), estimate - q, c[modulus_row]);
  }
  template <class Column> SUNZI_INLINE static void absorb(Sum &sum, Words partial, Column c, size_t entry) {
    add_word<WideModular>(sum, partial, c, entry);
  }
  template <class Column> SUNZI_INLINE static Words canonical(Words partial, Column /*c*/) { return partial; }
};

// `upper` and `low` start at rounders, so their bits are integers with no conversion, and stay within their reach.
// A factor's first piece is at most 2^FactorBits, and a sixteenth more.
template <int DigitBits, size_t Pieces, int FactorBits> struct FmaLong : FmaProducts<DigitBits, Pieces> {
  using Sum = typename FmaProducts<DigitBits, Pieces>::Sum;
  static constexpr size_t parts = Pieces + 1, chunk_terms = 30;
  static constexpr int step_bits = FactorBits + DigitBits - 47;
  static constexpr Word column_bias = Word{1} << 62;

  static_assert(chunk_terms * (1 + 0x1p-4) * two_to(FactorBits + DigitBits - 1) < two_to(51 + step_bits));
  static_assert(chunk_terms * two_to(step_bits - 1) < 0x1p51);
  // A column takes `low` from each chunk, and `upper` from the column below.
  static_assert(ceil_div(most_reconstructed_moduli + 1, chunk_terms) * (0x1p52 + two_to(51 + step_bits - DigitBits)) <
                static_cast<double>(column_bias));

  SUNZI_INLINE static Sum empty() {
    Sum sum{};
    sum.part[0] = rounder * two_to(step_bits);
    sum.part[1] = rounder;
    return sum;
  }
  SUNZI_INLINE static Words anchored_part(const Sum &sum, size_t k) {
    return k == 0 ? as_words(sum.part[1]) : as_words(sum.part[0]) << (step_bits - DigitBits);
  }
};

// A factor is signed, and one piece.
struct NarrowLong : FmaLong<44, 1, 49> {
  using Modular = NarrowModular;

  // The quotient of a factor has at most most_members words' digits in it.
  static_assert(most_members * 0x1p44 * 0x1p-52 <= 0x1p-4 / 2);

  SUNZI_INLINE static Reals value(Words partial) { return as_reals(partial); }
  SUNZI_INLINE static Words piece(Words partial, size_t /*k*/) { return partial; }
  SUNZI_INLINE static Words quotient(Reals q) { return as_words(q); }
  SUNZI_INLINE static Words part(const Sum &sum, size_t k) { return anchored_part(sum, k); }
};

// A factor is unsigned. Its pieces are the low 53 bits, balanced, and up to 2^11 times 2^53.
struct WideLong : FmaLong<38, 2, 52> {
  using Modular = WideModular;

  static_assert(chunk_terms * 0x1p11 * two_to(digit_bits - 1) <= 0x1p53);

  SUNZI_INLINE static Words piece(Words partial, size_t k) {
    if (k == 1)
      return digit(((partial >> 52) + 1) >> 1);
    // Bit 52 turns the 2^52 that is taken off into 2^53.
    const Words offset = (partial & (Word{1} << 52)) + bits_of(0x1p52);
    return as_words(as_reals((partial & low_mask(52)) | bits_of(0x1p52)) - as_reals(offset));
  }
  SUNZI_INLINE static Reals value(Words partial) {
    return fma(as_reals(piece(partial, 1)), 0x1p53, as_reals(piece(partial, 0)));
  }
  SUNZI_INLINE static Words quotient(Reals q) { return rounded_words(q); }
  // `small` has the weight 2^53, and is cut where the third column starts.
  SUNZI_INLINE static Words part(const Sum &sum, size_t k) {
    constexpr double cut_rounder = rounder * two_to(2 * digit_bits - 53);
    const Reals above = sum.part[small] + cut_rounder, below = sum.part[small] - (above - (cut_rounder + rounder));
    return k == 2   ? as_words(above)
           : k == 1 ? anchored_part(sum, 1) + (as_words(below) << (53 - digit_bits))
                    : anchored_part(sum, 0);
  }
};

} // namespace sunzi::SUNZI_TIER

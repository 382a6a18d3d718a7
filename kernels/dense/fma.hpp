// Exact sums of products in doubles, for the avx2, avx512 and neon tiers. arithmetic.hpp says what each member does;
// this file chooses the sizes, and proves that nothing is rounded away.
//
// A product of a digit and a word has far more bits than a double, so it goes into an anchored sum, which
// simd/real_products.hpp explains. That takes two FMAs and two additions, where cutting both factors until their
// products fit would take four FMAs. CPUs that add on ports of their own do it in little more than half the time.
//
// Digits and entries are signed where they can be, since that halves each one's magnitude. The sizes follow from the
// assertions: digits as wide as they allow for sums of some tens of terms, and then the finest step that holds such a
// sum.
#pragma once

#include "kernels/dense/arithmetic.hpp"

namespace sunzi::SUNZI_TIER {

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
  // Booth's recoding: the top bit of a field counts negatively there, and as 1 in the field above. So a digit of d bits
  // is at most 2^(d-1) in magnitude. The top one has no field above it, and is at most 2^d.
  SUNZI_INLINE static Words signed_digit(Words raw, Words below) {
    constexpr double offset = 0x1p52 + two_to(DigitBits - 1);
    return as_words(as_reals((raw ^ bits_of(offset)) + (below >> (DigitBits - 1))) - offset);
  }
  SUNZI_INLINE static Words top_digit(Words raw, Words below) { return digit(raw + (below >> (DigitBits - 1))); }
};

// Sums to be taken modulo a word. With U = 2^(52 + StepBits), `upper` starts from 5U/4 and moves by at most 3U/4.
//   - So it stays between U/2 and 2U, where doubles have steps of 2^StepBits or half that.
//   - The difference of two of its values is exact, as long as that is within U.
//   - A product leaves at most half a step to `low`.
template <int DigitBits, size_t Pieces, int StepBits, size_t BlockDigits>
struct FmaModular : FmaProducts<DigitBits, Pieces> {
  using Sum = typename FmaProducts<DigitBits, Pieces>::Sum;
  static constexpr size_t block_digits = BlockDigits, fraction_rows = 1;
  static constexpr double anchor = 5 * two_to(50 + StepBits), reach = 3 * two_to(50 + StepBits);
  static constexpr double most_low = two_to(StepBits - 1);
  // The magnitudes of all digits in one sum. In signed digits, a block's top digit counts for one more, and the two
  // unsigned digits of an absorbed word for three.
  static constexpr double digit_sum = (block_digits + 1 + 3) * two_to(DigitBits - 1);

  SUNZI_INLINE static Sum empty() {
    Sum sum{};
    sum.part[0] = anchor;
    return sum;
  }
  SUNZI_INLINE static void merge(Sum &sum, const Sum &other) {
    add_anchored(sum.part[0], sum.part[1], other.part[0] - anchor, 1.0);
    SUNZI_UNROLL for (size_t k = 1; k <= Pieces; ++k) sum.part[k] += other.part[k];
  }

  // A fraction is cut to 64 bits and rounded to a double, so each digit is multiplied by an error below 2^-54 + 2^-64.
  // The roundings of `rest` add less than 2^-40.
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

// For m <= 2^50. An entry is one double, at most m/2 in magnitude. A lazy residue is a double too, in (-m, m).
struct NarrowModular : FmaModular</*DigitBits=*/44, /*Pieces=*/1, /*StepBits=*/47, /*BlockDigits=*/80> {
  static constexpr size_t constants = 3, real_modulus_row = 2;
  static constexpr size_t most_roundings = block_digits + most_merges;
  static constexpr double most_entry = 0x1p49;

  // The quotient of a sum is at most digit_sum / 2, and two roundings leave its estimate off by 2^-52 of that.
  // A fraction_sum adds digit_sum / m to the quotient, and so less than 1/4 to the remainder.
  static constexpr double most_lazy = 2 * most_entry * (0.5 + digit_sum / 2 * 0x1p-52) + 1;
  // `upper` takes the products, each rounded.
  static_assert(digit_sum * most_entry + most_roundings * most_low <= reach);
  // `low` takes what those roundings drop, and a lazy residue or a fraction_sum. Either is within digit_sum.
  static_assert(most_lazy <= digit_sum);
  // With room for the remainder, that is still an exact integer.
  static_assert(most_roundings * most_low + digit_sum + most_lazy <= 0x1p53);

  static void set_constants(Word *column, Word m) {
    column[real_modulus_row * lanes] = bits_of(static_cast<double>(m));
  }
  SUNZI_INLINE static void set_entry(Word *rows, Words r, Words m) {
    store(rows, as_words(signed_reals(balanced(r, m))));
  }

  template <class Column> SUNZI_INLINE static RealModulus modulus(Column c) {
    return {as_reals(c[real_modulus_row]), as_reals(c[inverse_row])};
  }
  template <class Column> SUNZI_INLINE static Words partial(const Sum &sum, Column c) {
    return as_words(modulus(c).reduce(sum.part[upper] - anchor, sum.part[low]));
  }
  template <class Column> SUNZI_INLINE static void absorb(Sum &sum, Words partial, Column c, size_t entry) {
    sum.part[low] += modulus(c).times(as_reals(partial), as_reals(c[entry_row<NarrowModular>(entry, 0)]));
  }
  template <class Column> SUNZI_INLINE static Words canonical(Words partial, Column c) {
    return to_residue(as_reals(partial), c[modulus_row]);
  }
};

// For any m < 2^64. Neither an entry nor m fits a double, so each has a large piece and a small one:
//   - an entry, at most m/2 in magnitude, is a multiple of 2^10 plus at most 2^9;
//   - m is a multiple of 2^11 plus at most 2^10.
// A lazy residue is the residue.
struct WideModular : FmaModular</*DigitBits=*/38, /*Pieces=*/2, /*StepBits=*/56, /*BlockDigits=*/96> {
  static constexpr size_t constants = 4, modulus_pieces_row = 2;
  // The last two are the digits of an absorbed word.
  static constexpr size_t most_roundings = block_digits + most_merges + 2;

  // `upper` takes the products with the large pieces, each rounded.
  static_assert(digit_sum * 0x1p63 + most_roundings * most_low <= reach);
  // `low` takes what those roundings drop, in multiples of 2^10.
  static constexpr double most_low_sum = most_roundings * most_low;
  static_assert(most_low_sum <= 0x1p53 * 0x1p10);
  // `small` takes the products with the small pieces, and a fraction_sum.
  static constexpr double most_small_sum = digit_sum * (0x1p9 + 2);
  static_assert(most_small_sum <= 0x1p53);

  static void set_constants(Word *column, Word m) {
    const Word multiple = ((m >> 10) + 1) >> 1;
    column[modulus_pieces_row * lanes] = bits_of(static_cast<double>(multiple) * 0x1p11);
    column[(modulus_pieces_row + 1) * lanes] = bits_of(static_cast<double>(static_cast<int64_t>(m - (multiple << 11))));
  }
  SUNZI_INLINE static void set_entry(Word *rows, Words r, Words m) {
    const Words whole = balanced(r, m);
    const Reals top = signed_reals(signed_shift_right(whole, Words(32))), rest = exact_reals(whole & low_mask(32));
    const Reals multiple = rounded_product(rest, 0x1p-10) * 0x1p10;
    store(rows, as_words(fma(top, 0x1p32, multiple)));
    store(rows + lanes, as_words(rest - multiple));
  }

  // The quotient q is estimated in doubles. The remainder has 64 bits, so it is found in two halves. That is a chain of
  // some fifty cycles, so several sums go through it together.
  template <size_t Count, class Column> SUNZI_INLINE static void partials(Words *r, const Sum *sums, Column c) {
    Reals estimate[Count], q[Count], rest[Count], coarse[Count], top[Count];
    // With Q = digit_sum / 2, the total is within 2Qm, a fraction_sum included.
    // A large piece is at most twice its entry, and no product leaves more than itself to `low`. So `rest` is within
    // 4Qm. `rest` is rounded once. The total meets four roundings: its own, that of m, that of 1/m, and the product's.
    static_assert((4 + 4 * 2) * (digit_sum / 2) * 0x1p-53 < 0.01);
    // So the estimate is right to 1/100. It is taken 1/4 low, which puts the remainder in (-0.26 m, 0.76 m).
    SUNZI_UNROLL for (size_t i = 0; i < Count; ++i) {
      rest[i] = sums[i].part[low] + sums[i].part[small];
      estimate[i] = staged(fms(sums[i].part[upper] - anchor + rest[i], as_reals(c[inverse_row]), 0.25));
    }

    // `coarse` differs from the remainder by `low`, `small`, and q times the small piece of m, which is no more than
    // `small` may be. As a multiple of 2^11, it is exact up to 2^64.
    static_assert(0.76 * 0x1p64 + most_low_sum + 2 * most_small_sum <= 0x1p64);
    SUNZI_UNROLL for (size_t i = 0; i < Count; ++i) {
      q[i] = nearest_integers(estimate[i]);
      coarse[i] = staged(fnma(q[i], as_reals(c[modulus_pieces_row]), sums[i].part[upper] - anchor));
    }

    // `top` is a multiple of 2^32 near the remainder, and `bottom` exactly what is left, within 2^33.
    static_assert(most_small_sum + 0x1p33 <= 0x1p53);
    constexpr double top_rounder = rounder * 0x1p32;
    const Reals m_rest = as_reals(c[modulus_pieces_row + 1]);
    SUNZI_UNROLL for (size_t i = 0; i < Count; ++i) top[i] =
        staged(fnma(q[i], m_rest, coarse[i] + rest[i]) + top_rounder);
    SUNZI_UNROLL for (size_t i = 0; i < Count; ++i) coarse[i] =
        staged(coarse[i] - (top[i] - top_rounder) + sums[i].part[low]);
    SUNZI_UNROLL for (size_t i = 0; i < Count; ++i) {
      const Reals bottom = fnma(q[i], m_rest, coarse[i] + sums[i].part[small]);
      // The shift pushes the rounder's bits out.
      r[i] = correct_remainder((as_words(top[i]) << 32) + rounded_words(bottom), estimate[i] - q[i], c[modulus_row]);
    }
  }
  template <class Column> SUNZI_INLINE static Words partial(const Sum &sum, Column c) {
    Words r;
    partials<1>(&r, &sum, c);
    return r;
  }
  template <class Column> SUNZI_INLINE static void absorb(Sum &sum, Words partial, Column c, size_t entry) {
    add_word<WideModular>(sum, partial, c, entry);
  }
  template <class Column> SUNZI_INLINE static Words canonical(Words partial, Column /*c*/) { return partial; }
};

// Sums that go to the columns of a long number. `upper` and `low` both start at rounders, so their bits are integers
// with no conversion, as long as each stays within 2^51 of its steps. A factor's first piece is at most 2^FactorBits,
// and a sixteenth more.
template <int DigitBits, size_t Pieces, int FactorBits> struct FmaLong : FmaProducts<DigitBits, Pieces> {
  using Sum = typename FmaProducts<DigitBits, Pieces>::Sum;
  static constexpr size_t parts = Pieces + 1, burst_terms = 30, unsigned_burst_terms = burst_terms;
  // The step at which 2^5 products of a factor and a signed digit come to 2^51 steps.
  static constexpr int step_bits = 5 + FactorBits + (DigitBits - 1) - 51;
  static constexpr Word column_bias = Word{1} << 62;

  // `upper` takes the products.
  static_assert(burst_terms * (1 + 0x1p-4) * two_to(FactorBits + DigitBits - 1) < two_to(51 + step_bits));
  // `low` takes half a step from each.
  static_assert(burst_terms * two_to(step_bits - 1) < 0x1p51);
  // A column takes `low` from each burst, and `upper` from the column below.
  static_assert(ceil_div(most_reconstructed_moduli + 1, Pieces == 1 ? burst_terms / 2 : burst_terms) *
                    (0x1p52 + two_to(51 + step_bits - DigitBits)) <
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
struct NarrowLong : FmaLong</*DigitBits=*/44, /*Pieces=*/1, /*FactorBits=*/49> {
  using Modular = NarrowModular;
  // For factors in [0, 2^50), which are up to twice as large.
  static constexpr size_t unsigned_burst_terms = burst_terms / 2;

  // A factor sums one product for each member of its word. The error of that sum's quotient is the sixteenth, or less.
  static_assert(most_members * 0x1p44 * 0x1p-52 <= 0x1p-4 / 2);

  SUNZI_INLINE static Reals value(Words partial) { return as_reals(partial); }
  SUNZI_INLINE static Words piece(Words partial, size_t /*k*/) { return partial; }
  SUNZI_INLINE static Words quotient(Reals q) { return as_words(q); }
  SUNZI_INLINE static Words factor(Words a) { return digit(a); }
  SUNZI_INLINE static Words part(const Sum &sum, size_t k) { return anchored_part(sum, k); }
};

// A factor is unsigned. Its pieces are the low 53 bits, balanced, and up to 2^11 times 2^53.
struct WideLong : FmaLong</*DigitBits=*/38, /*Pieces=*/2, /*FactorBits=*/52> {
  using Modular = WideModular;

  // `small` is exact.
  static_assert(burst_terms * 0x1p11 * two_to(digit_bits - 1) <= 0x1p53);

  SUNZI_INLINE static Words piece(Words partial, size_t k) {
    if (k == 1)
      return digit(((partial >> 52) + 1) >> 1);
    // The low 52 bits, less 2^52 if bit 52 is set; piece 1 was rounded up in that case. Adding that bit to the exponent
    // turns the 2^52 that is taken off into 2^53.
    const Words offset = (partial & (Word{1} << 52)) + bits_of(0x1p52);
    return as_words(as_reals((partial & low_mask(52)) | bits_of(0x1p52)) - as_reals(offset));
  }
  SUNZI_INLINE static Reals value(Words partial) {
    return fma(as_reals(piece(partial, 1)), 0x1p53, as_reals(piece(partial, 0)));
  }
  SUNZI_INLINE static Words quotient(Reals q) { return rounded_words(q); }
  SUNZI_INLINE static Words factor(Words a) { return a; }
  // `small` has the weight 2^53, and the third column starts at 2^(2 digit_bits). So `above` is `small` rounded to that
  // place, and goes there. `below` is the rest, and goes to the second column, shifted to its weight.
  SUNZI_INLINE static Words part(const Sum &sum, size_t k) {
    constexpr double cut_rounder = rounder * two_to(2 * digit_bits - 53);
    const Reals above = sum.part[small] + cut_rounder, below = sum.part[small] - (above - (cut_rounder + rounder));
    return k == 2   ? as_words(above)
           : k == 1 ? anchored_part(sum, 1) + (as_words(below) << (53 - digit_bits))
                    : anchored_part(sum, 0);
  }
};

} // namespace sunzi::SUNZI_TIER

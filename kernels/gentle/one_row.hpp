// Within one gentle modulus: between its K digits and the residues of its moduli, by dense products.
#pragma once

#include "kernels/gentle/recurrences.hpp"

namespace sunzi::SUNZI_TIER {

// Writes n lanes of each residue, negated where `signs` is all ones.
template <size_t K, size_t Step>
SUNZI_INLINE void split_row(Word *residues, size_t stride, size_t n, const Digit (&a)[K], Words signs,
                            Entries<Step> entries, size_t moduli) {
  const bool any_negative = any_bit(signs);
  for (size_t i = 0; i < moduli; ++i, entries = entries + (K + 2), residues += stride) {
    const Words r = Digits::residue(a, entries);
    if constexpr (Step != lanes)
      prefetch_far(residues, 2 * cache_line_bytes);
    store_upto(residues, any_negative ? negate_mod(r, entries[0], signs) : r, n);
  }
}

// For residues too large to be digits.
template <size_t Step> SUNZI_INLINE Words remainders(Words a, Entries<Step> modulus) {
  Word words[lanes];
  store(words, a);
  for (size_t lane = 0; lane < lanes; ++lane)
    if (words[lane] >> 51 != 0)
      words[lane] %= modulus.in_lane(0, lane);
  return load(words);
}

// Brings K + 1 columns within 2^56 to K settled digits modulo R - d. The last may be 2^57/B outside [0, B).
template <size_t K>
SUNZI_INLINE void fold_columns(Word *digits, Words (&c)[K + 1], Multiplier d, const Digits &z, size_t digit_bits) {
  const Words bits = digit_bits, mask = low_mask(digit_bits);
  const Digit zero = Digits::from_word(zeros());
  const auto carry = [&](size_t i) {
    c[i + 1] += signed_shift_right(c[i], bits);
    c[i] &= mask;
  };
  const auto add_multiple = [&](size_t i, Words factor) {
    c[i] += Digits::to_word(z.plus_low(zero, Digits::from_word(factor), d));
    c[i + 1] += Digits::to_word(Digits::high(Digits::from_word(factor), d));
  };
  carry(K - 1);
  const Words top = c[K];
  c[K] = zeros();
  add_multiple(0, top & mask);
  add_multiple(1, signed_shift_right(top, bits));
  if constexpr (K == 2) {
    carry(1);
    add_multiple(0, c[2]);
  }
  SUNZI_UNROLL for (size_t i = 0; i < K; ++i) {
    if (i + 1 < K)
      carry(i);
    store_bits(digits + i * lanes, Digits::from_word(c[i]));
  }
}

// The next digit of Newton's form, for vectors `step` words apart, from n lanes each of the row's residues. On entry
// `digits` has the value of the digits before it, modulo this row. The entries hold both the difference and the
// division by the earlier rows.
template <size_t K, size_t Vectors, size_t Step>
[[gnu::noinline]] void join_row(Word *digits, size_t step, const Word *residues, size_t stride, size_t n, Words delta,
                                Entries<Step> entries, const gentle::RowShape &shape) {
  const size_t moduli = shape.moduli, bits = shape.digit_bits;
  const Digits z(bits);
  const Words low_start = 0 - (moduli + K) * Digits::low_bias(bits), high_start = 0 - (moduli + K) * Digits::high_bias;
  Words columns[Vectors][K + 1];
  for (size_t v = 0; v < Vectors; ++v, residues += lanes) {
    Words low[K], high[K];
    SUNZI_UNROLL for (size_t j = 0; j < K; ++j) {
      low[j] = low_start;
      high[j] = high_start;
    }
    Entries<Step> next = entries + moduli;
    const auto add_term = [&](Digit a) __attribute__((always_inline)) {
      SUNZI_UNROLL for (size_t j = 0; j < K; ++j) z.add_parts(low[j], high[j], a, next[j]);
      next = next + K;
    };
    for (size_t i = 0; i < moduli; ++i) {
      const Words r = load_upto(residues + i * stride, n);
      if constexpr (Step != lanes)
        prefetch_far(residues + i * stride, 4 * cache_line_bytes);
      add_term(Digits::from_word(__builtin_expect(any_bit(r >> 51), 0) ? remainders(r, entries + i) : r));
    }
    SUNZI_UNROLL for (size_t i = 0; i < K; ++i) add_term(load_as<Digit>(digits + v * step + i * lanes));

    SUNZI_UNROLL for (size_t j = 0; j <= K; ++j) {
      columns[v][j] = (j < K ? z.low_sum(low[j]) : zeros()) + (j > 0 ? high[j - 1] : zeros());
    }
  }
  // Each fold is one long chain, so they go side by side.
  SUNZI_UNROLL for (size_t v = 0; v < Vectors; ++v)
      fold_columns<K>(digits + v * step, columns[v], z.multiplier(delta), z, bits);
}

} // namespace sunzi::SUNZI_TIER

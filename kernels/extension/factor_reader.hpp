// Factors in [0, w) for a panel. Next to the few terms of an extension they are a large part of the work. So the usual
// case has a shorter way than the dense reader's: a word that is one modulus, and residues not much longer than it.
#pragma once

#include "kernels/dense/residue_reader.hpp"
#include "kernels/dense/tier_arithmetic.hpp"

namespace sunzi::SUNZI_TIER {

// Each of these multiplies a residue below 2^most_bits by a weight e, modulo an m below that too.

// In one step, on doubles. The quotient is at most 2^49, so its estimate is off by 1/8. What the product drops is at
// most m/16. So the remainder is within m.
struct ShortProduct {
  static constexpr int most_bits = 50;
  static constexpr size_t words = 1;

  static void set(Word *constants, Word e, Word m) { constants[0] = bits_of(balanced_real(e, m)); }
  SUNZI_INLINE static Words of(Words r, Entries<1> constants, Down word) {
    const RealModulus m{exact_reals(word[modulus_row]), as_reals(word[inverse_row])};
    return to_residue(m.times(exact_reals(r), as_reals(constants[0])), word[modulus_row]);
  }
};

// As r0 e0 + r1 e1, where r = r0 + 2^31 r1, and e0 = e and e1 = 2^31 e are at most m/2 in magnitude. So the quotient is
// within 2^30 + 2^29, and doubles give it to 2^-20. The remainder is then within 2^61, and is found modulo 2^64.
struct SplitProduct {
  static constexpr int most_bits = 61;
  // The two halves of e0, e1 and -m; then e0/m and e1/m.
  static constexpr size_t words = 8;

  static void set(Word *constants, Word e, Word m) {
    const Word shifted = low_word((uint128{e} << 31) % m);
    const Word values[] = {e - (e > m / 2 ? m : 0), shifted - (shifted > m / 2 ? m : 0), -m};
    for (size_t j = 0; j < 3; ++j) {
      constants[2 * j] = values[j];
      constants[2 * j + 1] = (values[j] + (Word{1} << 31)) >> 32;
    }
    for (size_t j = 0; j < 2; ++j)
      constants[6 + j] = bits_of(static_cast<double>(static_cast<int64_t>(values[j])) / static_cast<double>(m));
  }
  SUNZI_INLINE static Words of(Words r, Entries<1> c, Down word) {
    const Words r0 = r & low_mask(31), r1 = r >> 31;
    const Words q = as_words(fma(exact_reals(r0), as_reals(c[6]), exact_reals(r1) * as_reals(c[7])) + rounder);
    const Words high = half_products(r0, c[1]) + half_products(r1, c[3]) + half_products(q, c[5]);
    const Words t = half_products(r0, c[0]) + half_products(r1, c[2]) + half_products(q, c[4]) + (high << 32);
    return t + (word[modulus_row] & sign_mask(t));
  }
};

template <class A> class FactorReader {
public:
  FactorReader(const BasisView &basis, const Grouping &grouping)
      : reader_(basis, grouping), is_usual_(grouping.members == 1 && grouping.longest_bits <= Product::most_bits),
        constants_(is_usual_ ? basis.count * Product::words : 0) {
    for (size_t i = 0; is_usual_ && i < basis.count; ++i)
      Product::set(constants_.data() + i * Product::words, basis.weights[i], basis.moduli[i]);
  }

  [[nodiscard]] SUNZI_INLINE const Packing &packing() const { return reader_.packing(); }

  // Writes a row of factors for word w, and adds their shares t_w / w to the estimates. Only their top 52 bits count
  // for that, so an estimate has an error below 2^-29, and is never negative.
  template <class Panel, size_t Vectors = Panel::vectors>
  SUNZI_INLINE void read_row(Word *row, Reals (&estimates)[Vectors], const Panel &panel, size_t w) const {
    const Down word = reader_.words().down(w);
    Words r[Vectors], all = zeros();
    if (is_usual_) {
      panel.fetch(w, w + 1);
      panel.read(r, w);
      SUNZI_UNROLL for (const Words &residues : r) all |= residues;
    }
    if (is_usual_ && __builtin_expect(!any_bit(all >> Product::most_bits), 1))
      SUNZI_UNROLL for (Words &factors : r) factors =
          Product::of(factors, {constants_.data() + w * Product::words}, word);
    else
      read_any(r, panel, w);

    const size_t dropped = is_narrow ? 0 : greater(bit_length(word.in_lane(modulus_row, 0)), 52) - 52;
    const Reals unit = as_reals(word[inverse_row]) * two_to(dropped);
    SUNZI_UNROLL for (size_t v = 0; v < Vectors; ++v) {
      store(row + v * lanes, r[v]);
      estimates[v] = fma(exact_reals(is_narrow ? r[v] : shift_right(r[v], Words(dropped))), unit, estimates[v]);
    }
  }

private:
  static constexpr bool is_narrow = std::is_same_v<A, NarrowModular>;
  using Product = std::conditional_t<is_narrow, ShortProduct, SplitProduct>;

  template <class Panel> SUNZI_INLINE void read_any(Words (&r)[Panel::vectors], const Panel &panel, size_t w) const {
    prefetch_rows(panel, packing(), w, w + 1);
    reader_.read_rows(panel, w, [&](size_t v, Words partial) __attribute__((always_inline)) {
      r[v] = A::canonical(partial, reader_.words().down(w));
    });
  }

  ResidueReader<A> reader_;
  bool is_usual_;
  Buffer constants_;
};

} // namespace sunzi::SUNZI_TIER

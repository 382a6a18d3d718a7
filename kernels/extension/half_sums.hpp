// The sums on the 32-bit multiplier, for words of up to 61 bits on both sides. With H = 2^30, a factor is t0 + t1 H and
// an entry b0 + b1 H, all signed. Karatsuba's three products give
//
//   the sum of t0 b0   +   H times that of (t0 + t1)(b0 + b1) - t0 b0 - t1 b1   +   H^2 times that of t1 b1.
//
// Only the middle sum may wrap round on the way. Before any of the three could, a burst ends and they are cut into four
// columns, of weights 1 to H^3. At last the columns are digits of the wide arithmetic.
#pragma once

#include "kernels/extension/vector_combiner.hpp"

namespace sunzi::SUNZI_TIER {

class HalfSums {
public:
  using Modular = WideModular;
  static constexpr size_t vectors = 2, width = 4, most_bits = 61;

  HalfSums(const Combination &matrix, const Word *words)
      : terms_(matrix.terms), bits_(greater(2 * half_bits, greater(matrix.factor_bits, matrix.grouping.longest_bits))),
        powers_(words, matrix.grouping.words, 3,
                [words](size_t w, size_t j) { return low_word((uint128{1} << (j + 1) * half_bits) % words[w]); }),
        starts_(matrix.grouping.words), table_(round_up(matrix.grouping.words, width) * terms_ * 3) {
    for (size_t w = 0; w < matrix.grouping.words; ++w) {
      const Word *entries = matrix.entries + w * terms_, m = words[w];
      for (size_t term = 0; term < terms_; ++term) {
        const auto entry = static_cast<int64_t>(entries[term] - (entries[term] > m / 2 ? m : 0));
        const auto high = static_cast<Word>((entry + static_cast<int64_t>(half / 2)) >> half_bits);
        const Word low = entry - high * half;
        Word *pieces = table_.data() + offset_of(w) + term * width;
        pieces[0] = low;
        pieces[terms_ * width] = high;
        pieces[2 * terms_ * width] = low + high;
      }
    }
    size_t bursts = 1;
    while (!are_bursts_safe(ceil_div(terms_, bursts), matrix.grouping.words))
      ++bursts;
    burst_terms_ = ceil_div(terms_, bursts);
    const Word offset = (Word{1} << (bits_ - 1)) + half / 2;
    for (size_t w = 0; w < matrix.grouping.words; ++w) {
      const Word m = words[w],
                 biases = low_word(uint128{bias} * (1 + half + half * half) % m * ceil_div(terms_, burst_terms_) % m);
      starts_.data()[w] = (offset_share(matrix.entries + w * terms_, terms_, offset, m) + m - biases) % m;
    }
  }

  [[nodiscard]] size_t group_words() const { return 3 * terms_ * row; }

  SUNZI_INLINE void prepare(Word *pieces, const Word *factors) const {
    const Words high_offset = Word{1} << (bits_ - 1 - half_bits);
    for (size_t term = 0; term < terms_; ++term, factors += batch_grain, pieces += row)
      SUNZI_UNROLL for (size_t k = 0; k < row; k += lanes) {
        const Words factor = load(factors + k), low = (factor & (half - 1)) - half / 2,
                    high = (factor >> half_bits) - high_offset;
        store(pieces + k, low);
        store(pieces + terms_ * row + k, high);
        store(pieces + 2 * terms_ * row + k, low + high);
      }
  }

  template <size_t Width>
  SUNZI_INLINE void sum(Word *partials, size_t word, const Word *pieces, const Word * /*column*/) const {
    Words columns[Width][4][combined_size / lanes];
    const Word *entries = table_.data() + offset_of(word);
    for (size_t v = 0; v < combined_size / lanes; v += vectors, pieces += group_words())
      for (size_t first = 0; first < terms_; first += burst_terms_) {
        Words sums[3][Width * vectors];
        sum_burst<Width>(sums, pieces + first * row, entries + first * width, lesser(burst_terms_, terms_ - first));
        SUNZI_UNROLL for (size_t i = 0; i < Width * vectors; ++i) {
          // Two of the three biases cancel modulo 2^64.
          const Words low = sums[0][i], high = sums[1][i], middle = sums[2][i] - low - high;
          const Words cut[] = {low & (half - 1), (low >> half_bits) + (middle & (half - 1)),
                               (middle >> half_bits) + (high & (half - 1)), high >> half_bits};
          SUNZI_UNROLL for (size_t j = 0; j < 4; ++j) {
            Words &column = columns[i / vectors][j][v + i % vectors];
            column = first == 0 ? cut[j] : column + cut[j];
          }
        }
      }
    for (size_t w = 0; w < Width; ++w)
      write_residues(partials + w * combined_size, columns[w], word + w);
  }

private:
  static constexpr size_t row = vectors * lanes;
  static constexpr int half_bits = 30;
  static constexpr Word half = Word{1} << half_bits, bias = Word{1} << 63;

  // A low piece is at most 2^29 in magnitude, and a high one 2^(bits - 31), so their sum fits 32 bits. A term adds at
  // most 2^60 to each of the three sums, so seven always stay within 2^63 of the bias. Most entries allow more.
  static constexpr size_t least_burst_terms = 7;
  // A burst adds less than 3 * 2^34 + 3 * 2^30 to the columns together, and they start below 2^32.
  static_assert(ceil_div(most_reconstructed_moduli + 1, least_burst_terms) * 3 * (0x1p34 + 0x1p30) + 0x1p32 <=
                Modular::digit_sum);

  [[nodiscard]] SUNZI_INLINE size_t offset_of(size_t w) const { return (w - w % width) * terms_ * 3 + w % width; }

  // Bounds the sums for any factors. The middle one's bound covers the low one.
  [[nodiscard]] bool are_bursts_safe(size_t size, size_t words) const {
    const auto magnitude = [](Word piece) { return uint128{piece >> 63 != 0 ? -piece : piece}; };
    const size_t high_bits = bits_ - 1 - half_bits;
    for (size_t w = 0; w < words; ++w)
      for (size_t first = 0; first < terms_; first += size) {
        const Word *pieces = table_.data() + offset_of(w);
        uint128 lows = 0, highs = 0;
        for (size_t term = first; term < lesser(first + size, terms_); ++term) {
          lows += magnitude(pieces[term * width]);
          highs += magnitude(pieces[(terms_ + term) * width]);
        }
        if ((lows << high_bits) + highs * (half / 2) >= bias || highs << high_bits >= bias)
          return false;
      }
    return true;
  }

  template <size_t Width>
  [[gnu::noinline]] void sum_burst(Words (&out)[3][Width * vectors], const Word *pieces, const Word *entries,
                                   size_t size) const {
    for (size_t k = 0; k < 3; ++k)
      sum_pieces<Width>(out[k], pieces + k * terms_ * row, entries + k * terms_ * width, size);
  }

  template <size_t Width>
  SUNZI_INLINE static void sum_pieces(Words (&out)[Width * vectors], const Word *pieces, const Word *entries,
                                      size_t size) {
    Words sums[Width * vectors];
    SUNZI_UNROLL for (Words &sum : sums) sum = bias;
    const Word *end = pieces + size * row;
    do {
      Words factors[vectors];
      SUNZI_UNROLL for (size_t v = 0; v < vectors; ++v) factors[v] = in_register(load(pieces + v * lanes));
      SUNZI_UNROLL for (size_t w = 0; w < Width; ++w) {
        SUNZI_UNROLL for (size_t v = 0; v < vectors; ++v) sums[w * vectors + v] +=
            half_products(factors[v], entries[w]);
      }
      entries += width;
      pieces += row;
    } while (pieces != end);
    SUNZI_UNROLL for (size_t i = 0; i < Width * vectors; ++i) out[i] = sums[i];
  }

  [[gnu::noinline]] void write_residues(Word *residues, const Words (&columns)[4][combined_size / lanes],
                                        size_t word) const {
    constexpr size_t together = 3;
    const Down powers = powers_.down(word);
    const Word start = starts_.data()[word];
    const Reals offsets[] = {0x1p52 - static_cast<double>(start & (half - 1)),
                             0x1p52 - static_cast<double>(start >> half_bits), 0x1p52, 0x1p52};
    for (size_t v = 0; v < combined_size / lanes; v += together) {
      Modular::Sum sums[together];
      SUNZI_UNROLL for (size_t i = 0; i < together; ++i) {
        const auto digit = [&](size_t j) {
          return as_words(as_reals(columns[j][v + i] | bits_of(0x1p52)) - offsets[j]);
        };
        sums[i] = Modular::empty();
        Modular::add_fraction_sum(sums[i], digit(0));
        SUNZI_UNROLL for (size_t j = 0; j < 3; ++j) {
          SUNZI_UNROLL for (size_t k = 0; k < Modular::pieces; ++k)
              Modular::add(sums[i], digit(j + 1), powers[entry_row<Modular>(j * digits_per_word<Modular>, k)], k);
        }
      }
      Words r[together];
      Modular::partials<together>(r, sums, powers);
      SUNZI_UNROLL for (size_t i = 0; i < together; ++i) store(residues + (v + i) * lanes, r[i]);
    }
  }

  size_t terms_, bits_, burst_terms_ = 0;
  PowerTable<Modular> powers_; // H, H^2 and H^3
  Buffer starts_;              // make up for the factors' offset, and for the biases
  Buffer table_;               // by tile, then piece, then term
};

} // namespace sunzi::SUNZI_TIER

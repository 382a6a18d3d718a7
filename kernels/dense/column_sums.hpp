// Sums of factors times long numbers, with an integer in each lane, in a Long arithmetic. Column j of a sum has the
// weight of digit j. Terms go by bursts, so that the factors stay in the first-level cache while the table streams
// past.
#pragma once

#include "kernels/dense/digits.hpp"
#include "kernels/dense/packing.hpp"
#include "support/limbs.hpp"

namespace sunzi::SUNZI_TIER {

template <class A> class ColumnSums {
public:
  // The sums are taken modulo 2^(bits + 1), so that the top bit is the sign. write(limbs, term) gives the long number
  // of a term, in limbs_for(bits) + 1 limbs.
  template <class Write>
  ColumnSums(size_t terms, size_t bits, size_t most_burst_terms, Write write)
      : terms_(terms), bits_(bits), columns_(columns_of(bits)),
        burst_terms_(ceil_div(terms, ceil_div(terms, most_burst_terms))), table_(table_words(terms, bits)) {
    assert(terms <= most_reconstructed_moduli + 1);
    const size_t size = limbs_for(bits) + 1;
    Buffer limbs(size);
    for (size_t first = 0; first < terms; first += burst_terms_)
      for (size_t i = 0; i < burst_size(first); ++i) {
        write(limbs.data(), first + i);
        DigitStream<A> stream(limbs.data(), size, 0);
        for (size_t column = 0; column < columns_; column += lanes)
          store(table_.data() + burst_offset(first) + column * burst_size(first) + i * lanes, stream.next());
      }
  }

  static size_t bytes(size_t terms, size_t bits) { return Buffer::bytes(table_words(terms, bits)); }

  [[nodiscard]] SUNZI_INLINE size_t terms() const { return terms_; }
  [[nodiscard]] SUNZI_INLINE size_t burst_terms() const { return burst_terms_; }
  [[nodiscard]] SUNZI_INLINE size_t burst_size(size_t first) const { return lesser(burst_terms_, terms_ - first); }
  // The upper parts of the last sums spill past the last column.
  [[nodiscard]] SUNZI_INLINE size_t column_rows() const { return columns_ + A::parts - 1; }
  // For a panel of that many integers: its columns, and after them the limbs of one vector.
  [[nodiscard]] SUNZI_INLINE size_t scratch_words(size_t panel) const {
    return column_rows() * panel + (limbs_for(bits_) + lanes) * lanes;
  }

  // Writes a factor's pieces, and moves on. A term has a factor for each vector.
  SUNZI_INLINE static void put_factor(Word *&next, Words partial) {
    SUNZI_UNROLL for (size_t k = 0; k < A::pieces; ++k, next += lanes) store(next, A::piece(partial, k));
  }

  // Takes off in advance what the bursts' empty sums will add. Part k of them goes to as many columns as there are
  // digits, from column k on.
  template <size_t Vectors> void start(Word *columns) const {
    Words empty[A::parts] = {};
    for (size_t first = 0; first < terms_; first += burst_terms_)
      SUNZI_UNROLL for (size_t k = 0; k < A::parts; ++k) empty[k] += A::part(A::empty(), k);
    Words value = column_start<A>;
    for (size_t j = 0; j < column_rows(); ++j) {
      if (j < A::parts)
        value -= empty[j];
      if (j >= columns_)
        value += empty[j - columns_];
      SUNZI_UNROLL for (size_t v = 0; v < Vectors; ++v, columns += lanes) store(columns, value);
    }
  }

  // Adds the burst that starts at that term, given its factors.
  template <size_t Vectors> SUNZI_INLINE void add_burst(Word *columns, size_t first, const Word *factors) const {
    constexpr size_t row = Vectors * lanes;
    const size_t size = burst_size(first);
    const Word *table = table_.data() + burst_offset(first);
    const auto digits_of = [&](size_t j) { return table + (j - j % lanes) * size + j % lanes; };
    size_t j = 0;
    for (; j + tile_width <= columns_; j += tile_width)
      sum_burst<Vectors, tile_width>(columns + j * row, digits_of(j), factors, size);
    for (; j < columns_; ++j)
      sum_burst<Vectors, 1>(columns + j * row, digits_of(j), factors, size);
  }

  // The whole sum, given all the factors.
  template <size_t Vectors> void sum(Word *columns, const Word *factors) const {
    start<Vectors>(columns);
    for (size_t first = 0; first < terms_; first += burst_terms_)
      add_burst<Vectors>(columns, first, factors + first * A::pieces * Vectors * lanes);
  }

  // From the columns to n integers, as write_results takes them. The modulus has `bits` bits.
  template <size_t Vectors>
  void write_integers(IntegerSlot *xs, size_t n, Word *columns, const unsigned (&doubtful)[Vectors], sunzi_range range,
                      const mp_limb_t *modulus) const {
    constexpr size_t row = Vectors * lanes;
    Word *limbs = columns + column_rows() * row;
    for (size_t v = 0; v * lanes < n; ++v) {
      const Words top_digit = join_digits<A, Words>(
          columns_, [=](size_t j) { return load(columns + j * row + v * lanes); },
          [=](size_t j, Words limb) { store(limbs + j * lanes, limb); });
      write_results(xs + v * lanes, lesser(lanes, n - v * lanes), limbs,
                    sign_mask(top_digit << static_cast<int>(63 - bits_ % A::digit_bits)), doubtful[v], range, modulus,
                    limbs_for(bits_));
    }
  }

private:
  static constexpr size_t table_lead_bytes = 4096;

  static size_t columns_of(size_t bits) { return bits / A::digit_bits + 1; }
  static size_t table_words(size_t terms, size_t bits) { return terms * round_up(columns_of(bits), lanes); }
  [[nodiscard]] SUNZI_INLINE size_t burst_offset(size_t first) const { return first * round_up(columns_, lanes); }

  // Adds one burst's products with Width digits of the long numbers to the columns.
  template <size_t Vectors, size_t Width>
  [[gnu::noinline]] static void sum_burst(Word *columns, const Word *digits, const Word *factors, size_t size) {
    typename A::Sum sums[Vectors][Width];
    empty_sums<A>(sums);
    const Word *end = digits + size * lanes;
    do {
      add_products<A>(
          sums, [digits](size_t j) { return Words(digits[j]); },
          [factors](size_t v, size_t k) { return load(factors + (v * A::pieces + k) * lanes); });
      prefetch_far(digits, table_lead_bytes);
      factors += Vectors * A::pieces * lanes;
      digits += lanes;
    } while (digits != end);
    SUNZI_UNROLL for (size_t j = 0; j < Width + A::parts - 1; ++j) {
      SUNZI_UNROLL for (size_t v = 0; v < Vectors; ++v, columns += lanes)
          store(columns, load(columns) + column_of<A>(sums[v], j));
    }
  }

  size_t terms_, bits_, columns_;
  size_t burst_terms_; // evened out over the bursts
  Buffer table_;       // by burst, then vector of columns, then term
};

} // namespace sunzi::SUNZI_TIER

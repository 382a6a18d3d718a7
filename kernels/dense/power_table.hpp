// For each of some moduli, the constants of a Modular arithmetic and runs of residues c, c B, c B^2, ..., where B is
// the base of its digits.
#pragma once

#include "kernels/dense/arithmetic.hpp"

namespace sunzi::SUNZI_TIER {

template <class A> class PowerTable {
public:
  // Each modulus gets `runs` runs of digits_per_word entries; first(i, run) is any word c.
  template <class First>
  PowerTable(const Word *moduli, size_t count, size_t runs, First first)
      : tile_words_(tile_words(runs * digits_per_word<A>)), buffer_(ceil_div(count, lanes) * tile_words_) {
    for (size_t start = 0; start < count; start += lanes) {
      Tile tile(buffer_.data() + offset(start), moduli + start, lesser(lanes, count - start));
      for (size_t run = 0; run < runs; ++run) {
        tile.start_run([&](size_t i) { return first(start + i, run); });
        for (size_t j = 0; j < digits_per_word<A>; ++j)
          tile.append(tile.next_powers());
      }
    }
  }

  // One run from 1, of any length. Once it has B^step as a factor, the arithmetic itself extends it.
  PowerTable(const Word *moduli, size_t count, size_t length)
      : tile_words_(tile_words(length)), buffer_(ceil_div(count, lanes) * tile_words_) {
    // That many products are under way at once.
    constexpr size_t step = 6;
    for (size_t start = 0; start < count; start += lanes) {
      Tile tile(buffer_.data() + offset(start), moduli + start, lesser(lanes, count - start));
      tile.start_run([](size_t) { return Word{1}; });
      Words recent[step] = {};
      for (size_t j = 0; j < length; ++j) {
        Words &power = recent[j % step];
        power =
            j < step + digits_per_word<A> ? tile.next_powers() : word_product<A>(power, across(start / lanes), step);
        tile.append(power);
      }
    }
  }

  static constexpr size_t tile_words(size_t entries) { return entry_row<A>(entries, 0) * lanes; }
  static size_t bytes(size_t count, size_t entries) {
    return Buffer::bytes(ceil_div(count, lanes) * tile_words(entries));
  }

  [[nodiscard]] SUNZI_INLINE Across across(size_t tile) const { return {buffer_.data() + tile * tile_words_}; }
  [[nodiscard]] SUNZI_INLINE Down down(size_t i) const { return {buffer_.data() + offset(i)}; }

private:
  // Writes one tile, an entry at a time. The lanes beyond `filled` have the modulus 1.
  class Tile {
  public:
    Tile(Word *rows, const Word *moduli, size_t filled) : rows_(rows), filled_(filled) {
      for (size_t i = 0; i < lanes; ++i) {
        const Word m = i < filled ? moduli[i] : 1;
        rows[modulus_row * lanes + i] = m;
        rows[inverse_row * lanes + i] = bits_of(1 / static_cast<double>(m));
        A::set_constants(rows + i, m);
        if (i < filled)
          divisors_[i] = make_divisor(m);
      }
    }

    template <class First> void start_run(First first) {
      for (size_t i = 0; i < filled_; ++i)
        powers_[i] = shifted_product(first(i), shifted_one(divisors_[i]), divisors_[i]);
    }

    Words next_powers() {
      Word residues[lanes] = {};
      for (size_t i = 0; i < filled_; ++i) {
        residues[i] = powers_[i] >> divisors_[i].shift;
        powers_[i] = shifted_remainder(uint128{powers_[i]} << A::digit_bits, divisors_[i]);
      }
      return load(residues);
    }

    SUNZI_INLINE void append(Words residues) {
      A::set_entry(rows_ + entry_row<A>(entries_++, 0) * lanes, residues, Across{rows_}[modulus_row]);
    }

  private:
    Word *rows_;
    size_t filled_, entries_ = 0;
    Divisor divisors_[lanes] = {};
    Word powers_[lanes] = {};
  };

  [[nodiscard]] SUNZI_INLINE size_t offset(size_t i) const { return i / lanes * tile_words_ + i % lanes; }

  size_t tile_words_;
  Buffer buffer_;
};

} // namespace sunzi::SUNZI_TIER

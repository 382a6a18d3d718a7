// For each of some moduli, the constants of a Modular arithmetic and runs of residues c, c B, c B^2, ..., where B is
// the base of its digits.
#pragma once

#include "kernels/dense/arithmetic.hpp"

namespace sunzi::SUNZI_TIER {

template <class A> class PowerTable {
public:
  // Each modulus gets `runs` runs of `length` entries; first(i, run) is any word c. The lanes that pad the last tile
  // have the modulus 1.
  template <class First>
  PowerTable(const uint64_t *moduli, size_t count, size_t runs, size_t length, First first)
      : tile_words_(tile_words(runs * length)), buffer_(ceil_div(count, lanes) * tile_words_) {
    for (size_t start = 0; start < count; start += lanes) {
      uint64_t *tile = buffer_.data() + offset(start);
      const size_t filled = lesser(lanes, count - start);
      Divisor divisors[lanes];
      uint64_t powers[lanes];
      for (size_t i = 0; i < lanes; ++i) {
        const uint64_t m = i < filled ? moduli[start + i] : 1;
        tile[modulus_row * lanes + i] = m;
        tile[inverse_row * lanes + i] = bits_of(1 / static_cast<double>(m));
        A::set_constants(tile + i, m);
        if (i < filled)
          divisors[i] = make_divisor(m);
      }
      // Lane by lane within each entry, so that the chains of remainders overlap.
      for (size_t run = 0, entry = 0; run < runs; ++run) {
        for (size_t i = 0; i < filled; ++i)
          powers[i] = shifted_product(first(start + i, run), shifted_one(divisors[i]), divisors[i]);
        for (size_t j = 0; j < length; ++j, ++entry) {
          uint64_t *row = tile + entry_row<A>(entry, 0) * lanes;
          store(row, zeros());
          for (size_t i = 0; i < filled; ++i) {
            row[i] = powers[i] >> divisors[i].shift;
            powers[i] = shifted_remainder(uint128{powers[i]} << A::digit_bits, divisors[i]);
          }
        }
      }
      for (size_t entry = 0; entry < runs * length; ++entry) {
        uint64_t *row = tile + entry_row<A>(entry, 0) * lanes;
        A::set_entry(row, load(row), Across{tile}[modulus_row]);
      }
    }
  }

  // One run, from 1.
  PowerTable(const uint64_t *moduli, size_t count, size_t length)
      : PowerTable(moduli, count, 1, length, [](size_t, size_t) { return uint64_t{1}; }) {}

  static constexpr size_t tile_words(size_t entries) { return entry_row<A>(entries, 0) * lanes; }
  static size_t bytes(size_t count, size_t entries) {
    return Buffer::bytes(ceil_div(count, lanes) * tile_words(entries));
  }

  [[nodiscard]] SUNZI_INLINE Across across(size_t tile) const { return {buffer_.data() + tile * tile_words_}; }
  [[nodiscard]] SUNZI_INLINE Down down(size_t i) const { return {buffer_.data() + offset(i)}; }

private:
  [[nodiscard]] SUNZI_INLINE size_t offset(size_t i) const { return i / lanes * tile_words_ + i % lanes; }

  size_t tile_words_;
  Buffer buffer_;
};

} // namespace sunzi::SUNZI_TIER

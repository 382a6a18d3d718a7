// For each of some moduli, the constants of a Modular arithmetic and runs of residues c, c B, c B^2, ..., where B is
// the base of its digits.
#pragma once

#include "kernels/dense/arithmetic.hpp"

namespace sunzi::SUNZI_TIER {

template <class A> class PowerTable {
public:
  // Entries start at zero. The lanes that pad the last tile have the modulus 1.
  PowerTable(const uint64_t *moduli, size_t count, size_t entries)
      : tile_words_(tile_words(entries)), buffer_(ceil_div(count, lanes) * tile_words_) {
    __builtin_memset(buffer_.data(), 0, 8 * ceil_div(count, lanes) * tile_words_);
    for (size_t i = 0; i < round_up(count, lanes); ++i) {
      uint64_t *column = buffer_.data() + offset(i);
      column[modulus_row * lanes] = i < count ? moduli[i] : 1;
      A::set_constants(column, column[modulus_row * lanes]);
    }
  }

  static constexpr size_t tile_words(size_t entries) { return entry_row<A>(entries, 0) * lanes; }
  static size_t bytes(size_t count, size_t entries) {
    return Buffer::bytes(ceil_div(count, lanes) * tile_words(entries));
  }

  // Sets `length` entries of modulus i, from `entry` on, for any word c.
  void set_run(size_t i, size_t entry, size_t length, uint64_t c) {
    uint64_t *column = buffer_.data() + offset(i);
    const uint64_t m = column[modulus_row * lanes];
    const Divisor d = make_divisor(m);
    uint64_t power = shifted_product(c, shifted_one(d), d);
    for (size_t j = entry; j < entry + length; ++j, power = shifted_remainder(uint128{power} << A::digit_bits, d))
      A::set_entry(column + entry_row<A>(j, 0) * lanes, power >> d.shift, m);
  }

  [[nodiscard]] SUNZI_INLINE Across across(size_t tile) const { return {buffer_.data() + tile * tile_words_}; }
  [[nodiscard]] SUNZI_INLINE Down down(size_t i) const { return {buffer_.data() + offset(i)}; }

private:
  [[nodiscard]] SUNZI_INLINE size_t offset(size_t i) const { return i / lanes * tile_words_ + i % lanes; }

  size_t tile_words_;
  Buffer buffer_;
};

} // namespace sunzi::SUNZI_TIER

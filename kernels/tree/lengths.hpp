// All that planning needs to know of word-size moduli.
#pragma once

#include "kernels/gentle/rows.hpp"

#include <span>

namespace sunzi {

class Lengths {
public:
  Lengths() = default;
  explicit Lengths(std::span<const Word> moduli, const gentle::Prefix &gentle_rows = {}) : gentle_rows_(gentle_rows) {
    for (const Word m : moduli)
      add(m);
  }

  void add(Word m) {
    ++count_;
    ++of_length_[bit_length(m)];
    total_bits_ += bit_length(m);
    longest_ = greater(longest_, bit_length(m));
  }

  [[nodiscard]] size_t count() const { return count_; }
  [[nodiscard]] size_t total_bits() const { return total_bits_; }
  [[nodiscard]] const gentle::Prefix &gentle_rows() const { return gentle_rows_; }

  // No product of that many of the moduli has more bits.
  [[nodiscard]] size_t most_bits(size_t moduli) const {
    size_t bits = 0;
    for (size_t length = longest_; moduli != 0 && length != 0; --length) {
      const size_t taken = lesser(moduli, of_length_[length]);
      bits += taken * length;
      moduli -= taken;
    }
    return greater(bits, 1);
  }

  // Any that many moduli have no more bits together. bits >= 64.
  [[nodiscard]] size_t moduli_within(size_t bits) const {
    size_t moduli = 0;
    for (size_t length = longest_; length != 0; bits -= of_length_[length] * length, moduli += of_length_[length--])
      if (of_length_[length] * length > bits)
        return moduli + bits / length;
    return greater(moduli, 1);
  }

private:
  size_t count_ = 0, total_bits_ = 0, longest_ = 0;
  gentle::Prefix gentle_rows_;
  uint32_t of_length_[65] = {};
};

} // namespace sunzi

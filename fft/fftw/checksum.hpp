// A polynomial's values at two points where x^length = 1. Those of a cyclic product are the products of the values.
#pragma once

#include "support/word.hpp"

namespace sunzi::fftw {

struct Checksum {
  Word at_root; // modulo a 50-bit prime, at a root of the full order
  Word at_one;  // modulo 2^64

  bool operator==(const Checksum &) const = default;
};

Checksum operator+(Checksum a, Checksum b);
Checksum operator*(Checksum a, Checksum b);

// Takes the coefficients a block at a time, from the lowest.
class Checker {
public:
  static constexpr size_t block = 128;

  struct Progress {
    Checksum sum{};
    Word power = 1;
  };

  explicit Checker(size_t length);

  void add(Progress &progress, const int64_t (&coefficients)[block]) const;

private:
  Word powers_[block + 1];
};

} // namespace sunzi::fftw

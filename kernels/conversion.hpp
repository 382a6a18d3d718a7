// The two directions, as every algorithm offers them. Each object is an immutable plan for fixed moduli.
// Integer k modulo modulus i is residues[i * stride + k]. Scratch starts on a cache line.
#pragma once

#include "support/integer.hpp"

namespace sunzi {

// Constructors and destructors are out of line, since tier files derive from these classes.
class Conversion {
public:
  Conversion();
  virtual ~Conversion();
  Conversion(const Conversion &) = delete;
  Conversion &operator=(const Conversion &) = delete;

  // Enough for any call on at most n integers, of any size.
  [[nodiscard]] virtual size_t scratch_words(size_t n) const = 0;
};

class Reducer : public Conversion {
public:
  Reducer();
  ~Reducer() override;
  virtual void reduce(Word *residues, size_t stride, const IntegerView *xs, size_t n, Word *scratch) const = 0;
};

class Reconstructor : public Conversion {
public:
  Reconstructor();
  ~Reconstructor() override;
  virtual void reconstruct(IntegerSlot *xs, const Word *residues, size_t stride, size_t n, sunzi_range range,
                           Word *scratch) const = 0;
};

// Every kernel's panel of integers divides this, so a batch may be cut at its multiples for free.
constexpr size_t batch_grain = 48;

} // namespace sunzi

// The two directions, as every algorithm offers them. Each object is a converter: immutable tables for fixed moduli,
// which work in the scratch that a call brings. Integer k modulo modulus i is residues[i * stride + k]. Scratch starts
// on a cache line.
#pragma once

#include "kernels/residues.hpp"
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
  // For any layout. Unless a kernel does better, this goes through a tile, which it may have to allocate.
  virtual void reduce_to(const Residues &residues, const IntegerView *xs, size_t n, Word *scratch) const;
};

class Reconstructor : public Conversion {
public:
  Reconstructor();
  ~Reconstructor() override;
  virtual void reconstruct(IntegerSlot *xs, const Word *residues, size_t stride, size_t n, sunzi_range range,
                           Word *scratch) const = 0;
  virtual void reconstruct_from(IntegerSlot *xs, const Residues &residues, size_t n, sunzi_range range,
                                Word *scratch) const;
};

// Moduli m_i with the product P. The arrays outlive the converters made from them, except the weights.
struct BasisView {
  const Word *moduli;
  size_t count;
  const mp_limb_t *product;
  size_t limbs;
  // w_i in [0, m_i). Reconstruction gives the sum of r_i w_i P/m_i, modulo P. Reduction does not read them.
  const Word *weights;
};

template <class Converter> struct Factory {
  size_t (*bytes)(const BasisView &);    // what make takes from the heap, at most
  Converter *(*make)(const BasisView &); // the caller owns the result
};

// For a class with a static `bytes`.
template <class Converter, class Made>
constexpr Factory<Converter> factory_of{Made::bytes,
                                        [](const BasisView &basis) -> Converter * { return new Made(basis); }};

// Every kernel's panel of integers divides this, so a batch may be cut at its multiples for free.
constexpr size_t batch_grain = 48;

} // namespace sunzi

// From residues to the integer modulo something else, without forming it. With the factors t_w of a reconstruction and
// its quotient q, the integer is the sum of t_w (P/w), plus q (-P). So modulo anything it is the same sum, of the same
// factors and short coefficients: Bernstein and Sorenson's explicit CRT, or Halevi, Polyakov and Shoup's base
// extension.
//
// q comes from an estimate of the sum of t_w / w. Near an end of the range that cannot decide, and the kernels then
// call the integer doubtful. Their callers reconstruct those in full, so every result is exact.
#pragma once

#include "kernels/dense/packing.hpp"
#include "support/limbs.hpp"

namespace sunzi {

// The kernels take n <= batch_grain integers, and may work on all of batch_grain; `ahead` counts those up to the end of
// the batch. Bit k of a Doubts is for integer k.
using Doubts = Word;
static_assert(batch_grain < 64);

// The vector kernels leave room for three more terms.
constexpr size_t most_extended_moduli = most_reconstructed_moduli - 2;

// Constructors and destructors are out of line, since tier files derive from these classes.
class Weigher : public Conversion {
public:
  Weigher();
  ~Weigher() override;
  // Writes a row of batch_grain for each word, with its factors in [0, w), and then one with the quotients.
  virtual Doubts weigh(Word *factors, const Residues &residues, size_t n, size_t ahead, sunzi_range range,
                       Word *scratch) const = 0;
};

// A matrix for rows of factors. The targets have no product or weights, and need not be coprime.
struct Combination {
  BasisView targets;
  Grouping grouping;
  size_t terms, factor_bits; // every factor is below 2^factor_bits
  const Word *entries;       // for each word of the targets a row of `terms`, each a residue modulo it
};

class Combiner : public Conversion {
public:
  Combiner();
  ~Combiner() override;
  virtual void combine(const Residues &out, const Word *factors, size_t n, size_t ahead, Word *scratch) const = 0;
};

// The terms of a value modulo N: for each word of the basis, P/w mod N, and then -P mod N. Each has the limbs of N.
struct ModTerms {
  BasisView basis;
  Grouping grouping;
  Limbs modulus; // outlives the kernel
  const mp_limb_t *coefficients;
  const uint128 *fractions; // each coefficient over N, in units of 2^-128, rounded down
};

class ModReconstructor : public Conversion {
public:
  ModReconstructor();
  ~ModReconstructor() override;
  // The slots have the limbs of N, and get values in [0, N).
  virtual Doubts reconstruct(IntegerSlot *xs, const Residues &residues, size_t n, size_t ahead, sunzi_range range,
                             Word *scratch) const = 0;
};

// The caller owns what these make.
struct ExtensionKernels {
  bool pads; // or else they touch only their n integers
  // What a product of a factor and an entry of so many bits costs, as costs/crossovers.hpp counts.
  size_t (*product_cost)(size_t factor_bits, size_t entry_bits);
  Weigher *(*make_weigher)(const BasisView &, const Grouping &);
  Combiner *(*make_combiner)(const Combination &);
  ModReconstructor *(*make_mod_reconstructor)(const ModTerms &);
};

// No kernel takes more from the heap for an entry, for a limb of a coefficient, or beyond those for a modulus.
constexpr size_t most_entry_bytes = 32, most_coefficient_limb_bytes = 16, most_extension_modulus_bytes = 512;

} // namespace sunzi

SUNZI_IN_EACH_TIER(extern const ExtensionKernels extension_kernels)

// Images of a vector modulo words. They lie as a batch does, with a row for each modulus.
#pragma once

#include "kernels/basis/basis.hpp"
#include "support/mpz.hpp"

namespace sunzi::cra {

// Adjacent, as an array of mpz structs is.
using Integers = std::vector<Integer>;
static_assert(sizeof(Integer) == sizeof(mpz_t));
inline mpz_ptr as_array(Integers &xs) { return xs.empty() ? nullptr : static_cast<mpz_ptr>(xs[0]); }

class Images {
public:
  explicit Images(size_t length) : length_(length) {}

  [[nodiscard]] size_t length() const { return length_; }
  [[nodiscard]] size_t count() const { return moduli_.size(); }
  [[nodiscard]] const std::vector<Word> &moduli() const { return moduli_; }
  [[nodiscard]] const Word *row(size_t i) const { return rows_.data() + i * length_; }

  // So that up to that many rows need no allocation.
  void reserve(size_t count);
  // Adds all of it, or throws and adds nothing.
  void add(Word modulus, const Word *residues);
  void truncate(size_t count);

  // Gives each entry as the integer of least magnitude, and returns the product of the moduli. Callers hold a
  // NearestRounding, here and below.
  Integer reconstruct(Integers &xs, const sunzi_options &options) const;
  // Of the moduli from `first` on, planned for this many integers.
  [[nodiscard]] std::unique_ptr<const PlannedBasis> basis(size_t first, sunzi_options options) const;

private:
  size_t length_;
  std::vector<Word> moduli_, rows_;
};

} // namespace sunzi::cra

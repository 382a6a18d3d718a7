// The radix ladder of Dumas, Gautier and Roch, "Generic design of Chinese remaindering schemes": a shelf for each
// power of two in length, and two on one shelf join and climb. Images modulo words take no more room apart than joined,
// so they wait until the value is wanted. Then they go through the batch kernels, with no long gcd.
// Callers hold a NearestRounding. What throws leaves the value as it was.
#pragma once

#include "cra/images.hpp"

namespace sunzi::cra {

// 0 <= residue < modulus.
struct Shelf {
  Integer modulus;
  Integers residues;
};

class Ladder {
public:
  Ladder(size_t length, const sunzi_options &options) : words_(length), options_(options) {}

  [[nodiscard]] size_t length() const { return words_.length(); }

  // The moduli are positive.
  void insert_words(const Word *residues, Word modulus) { words_.add(modulus, residues); }
  void insert(mpz_srcptr residues, mpz_srcptr modulus);
  void merge(Ladder &from);
  void clear();

  // Joins all that it holds. The result lasts until the next change.
  const Shelf &collapse();

private:
  void climb(Shelf &shelf);
  [[nodiscard]] Shelf joined(const Shelf &a, const Shelf &b) const;
  void absorb_last_words(Shelf &shelf);
  [[nodiscard]] bool repays_basis(const Shelf &shelf) const;
  void absorb_words(Shelf &shelf, size_t first);

  std::vector<Shelf> shelves_; // one at most for each level, the highest first
  Images words_;
  sunzi_options options_;
};

} // namespace sunzi::cra

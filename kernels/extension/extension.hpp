// Base extension with a scale: from the residues of x on a basis to those of y = floor(x c/d + 1/2) on other moduli.
//
// x is a sum of factors times coefficients, as kernels.hpp says. Each coefficient times c/d is an integer plus a
// fraction, so y is the sum of the factors times the integers, plus that of the factors times the fractions, rounded.
// The rounded sum is two more terms. An x whose y is too near a tie is in doubt too.
#pragma once

#include "kernels/extension/doubts.hpp"

namespace sunzi {

class BaseExtension {
public:
  // No target is 0, and d > 0. The basis outlives this. The caller holds a NearestRounding, here and below.
  BaseExtension(const PlannedBasis &from, std::vector<Word> targets, mpz_srcptr c, mpz_srcptr d);

  [[nodiscard]] const PlannedBasis &from() const { return from_; }
  [[nodiscard]] std::span<const Word> targets() const { return targets_; }

  // An integer's residues are all read before any of its results is written.
  void extend(const Residues &out, const Residues &residues, size_t n, sunzi_range range) const;

private:
  [[nodiscard]] bool is_rounded() const { return mpz_cmpabs_ui(d_, 1) != 0; }
  void make_kernels();
  void extend_group(const Residues &out, const Residues &residues, size_t n, size_t ahead, sunzi_range range,
                    Word *scratch) const;
  void extend_padded(const Residues &out, const Residues &residues, size_t n, sunzi_range range, Word *scratch) const;
  Doubts add_rounded_terms(Word *factors, size_t n) const;
  // Writes a row for each target, with a word for each doubtful integer.
  void extend_exactly(Word *rows, Doubts doubts, const Residues &residues, sunzi_range range) const;

  const PlannedBasis &from_;
  std::vector<Word> targets_;
  sunzi_options to_options_; // with what the matrix leaves of the budget
  Integer c_, d_;
  bool pads_ = false;
  size_t terms_ = 0;
  std::vector<uint128> fractions_;
  std::unique_ptr<const Weigher> weigher_; // null if every integer is reconstructed
  std::unique_ptr<const Combiner> combiner_;
  Lazy<std::optional<PlannedBasis>> to_; // empty if the targets make no basis
};

} // namespace sunzi

// Checked polynomial moduli, with the plans for both directions. Callers hold a NearestRounding.
#pragma once

#include "costs/crossovers.hpp"
#include "kernels/poly/tree.hpp"
#include "support/options.hpp"

namespace sunzi::poly {

// What a basis holds beside its tree.
constexpr size_t least_words_per_degree = 5;

// The members are those of sunzi/poly.h. Immutable.
class Basis {
public:
  // No degree is 0. Fails unless the moduli are monic and coprime; `points` words the message.
  Basis(Poly moduli, std::vector<size_t> degrees, Word prime, bool points, const sunzi_options &options);

  [[nodiscard]] size_t degree() const { return degree_; }

  void reduce(Word *remainders, Terms f) const;
  void reconstruct(Word *f, const Word *remainders) const;

private:
  // visit(index, modulus, the place of its remainder).
  template <class Visit> void for_each_modulus(Visit visit) const;
  [[nodiscard]] size_t threads() const { return degree_ < costs::least_team_degree ? 1 : threads_; }

  void find_weights(bool points, const Team &team);
  [[noreturn]] void fail_not_coprime(size_t index, Terms modulus, bool points) const;
  // The root's scaled form of a polynomial of lower degree, in place.
  void scale(Word *values, const Team &team) const;
  // From a scaled form to a remainder, in place.
  void unscale(Word *values, Terms modulus, const Team &team) const;
  void reduce_short(Word *values, const Team &team) const;

  Poly moduli_;
  std::vector<size_t> degrees_;
  size_t degree_, threads_;
  Ring ring_;
  std::unique_ptr<Tree> tree_;
  Poly product_, reciprocal_;
  const ntt::WordTransform *root_transform_ = nullptr;
  std::unique_ptr<Buffer> reciprocal_spectrum_;
  // For a modulus m of degree d, 2d - 1 terms of w/m after the point, where w is the inverse of its cofactor. They
  // start at twice the place of its remainder, less its index.
  Poly weights_;
};

} // namespace sunzi::poly

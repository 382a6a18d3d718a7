// Holds a builder's images in the order of their primes, and decides when they are enough: at a proof, or earlier, when
// a value has agreed with so many random primes that it is unlikely to be wrong.
//
// No primes are set aside as tests. A value n/d with 2 |n| d below the product of the first j primes was fixed by
// those, and has agreed with each later one. So its chance of being wrong is bounded by the evidence of the later ones,
// which goal.hpp defines. A run may try every j, so the failure probability is shared out:
//   - j gets 1/((j + 1)(j + 2)) of it, and those shares add up to 1;
//   - an integer has one candidate for each j;
//   - a rational has one for each entry and each convergent of its continued fraction, which split j's share further.
#pragma once

#include "cra/proof.hpp"
#include "cra/watcher.hpp"

namespace sunzi::cra {

class Judge {
public:
  // The goal and the options outlive the judge.
  Judge(const Goal &goal, const sunzi_options &options)
      : goal_(goal), options_(options), images_(goal.length), watcher_(options) {}

  [[nodiscard]] const Images &images() const { return images_; }
  // Of the product of the primes, from below.
  [[nodiscard]] Word log() const { return totals_.back().log; }

  void reserve(size_t count) { images_.reserve(count); }
  // Adds all of it, or throws and adds nothing.
  void add(Word prime, Word prime_log, Word evidence, const Word *residues);
  void clear();
  // Makes a look due, whatever the schedule says.
  void reconsider() { next_look_ = 0; }

  // Whether the images reach a proof, or the termination asks for a look at them.
  [[nodiscard]] bool is_due() const;
  // Proves or looks. The result is SUNZI_RUNNING if more images are needed. The seed gives the combination to watch.
  // While this runs, other threads may call images() and log().
  Result decide(Word seed);

private:
  struct Totals {
    Word log, evidence;
  };

  // These return how many more primes should be enough: 0 if there is a result, and SIZE_MAX if nothing suggests a
  // number.
  size_t look(Result &found, Word seed);
  size_t look_at_all(Result &found, rational::Fraction &watched) const;
  [[nodiscard]] size_t primes_lacking(size_t bits) const;
  [[nodiscard]] Word evidence_needed(size_t prefix) const;

  const Goal &goal_;
  const sunzi_options &options_;
  Images images_;
  std::vector<Totals> totals_{{0, 0}}; // of each prefix
  size_t next_look_ = 0;               // in images
  Watcher watcher_;
};

} // namespace sunzi::cra

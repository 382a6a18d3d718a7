// Holds a builder's images in the order of their primes, and decides when they are enough.
//
// There are no tests apart from the images. A value with 2 |n| d below the product of the first j primes was fixed by
// those, and has agreed with each later one. So its chance of being wrong is bounded by the evidence of the later ones.
// Each j gets the share 1/((j + 1)(j + 2)) of the failure probability, and those shares add up to 1. An integer has one
// candidate for each j. A rational has one for each convergent, and they split the share further.
#pragma once

#include "cra/goal.hpp"
#include "cra/ladder.hpp"
#include "kernels/rational/fractions.hpp"

namespace sunzi::cra {

struct Result {
  sunzi_builder_state state = SUNZI_RUNNING;
  Integers integers;
  std::vector<rational::Fraction> fractions;
  std::vector<Word> wrong_primes;
};

class Judge {
public:
  // The goal and the options outlive the judge.
  Judge(const Goal &goal, const sunzi_options &options);

  [[nodiscard]] const Images &images() const { return images_; }
  // Of the product of the primes, from below.
  [[nodiscard]] Word log() const { return totals_.back().log; }
  [[nodiscard]] const Result &result() const { return result_; }

  void reserve(size_t count) { images_.reserve(count); }
  // Adds all of it, or throws and adds nothing.
  void add(Word prime, Word evidence, const Word *residues);
  void clear();
  // Forgets the result, and looks at the next call.
  void reconsider();

  // Finds the result, if a proof is reached or a look is due and succeeds. The seed gives the combination to watch.
  void decide(Word seed);

private:
  struct Totals {
    Word log, evidence;
  };

  void prove();
  void prove_despite_errors(Result &found, Integers &us, mpz_srcptr m, const rational::Bounds &bounds) const;
  // These return how many more primes should settle it: 0 if it is settled, and SIZE_MAX if nothing suggests a number.
  size_t look(Word seed);
  size_t look_at_all(rational::Fraction &watched);
  [[nodiscard]] size_t primes_lacking(size_t bits) const;
  [[nodiscard]] Word evidence_needed(size_t prefix) const;
  [[nodiscard]] Integer reconstruct(Integers &us) const;
  void watch(Word seed);

  const Goal &goal_;
  const sunzi_options &options_;
  Images images_;
  std::vector<Totals> totals_{{0, 0}}; // of each prefix
  size_t next_look_ = 0, watched_count_ = 0;
  std::vector<uint16_t> coefficients_;
  Ladder watcher_;
  Result result_;
};

} // namespace sunzi::cra

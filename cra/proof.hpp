// From images to values, once the product of their primes is large enough to leave only one within the bounds. Callers
// hold a NearestRounding.
#pragma once

#include "cra/goal.hpp"
#include "cra/images.hpp"
#include "kernels/rational/fractions.hpp"

namespace sunzi::cra {

struct Result {
  sunzi_builder_state state = SUNZI_RUNNING;
  Integers integers;
  std::vector<rational::Fraction> fractions;
  std::vector<Word> wrong_primes;
};

// The images reach the goal's proof_log. Fails if no value within its bounds has them.
Result prove(const Goal &goal, const Images &images, const sunzi_options &options);

} // namespace sunzi::cra

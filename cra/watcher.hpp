// Follows one random linear combination of a vector's entries, which costs as much as a single value does. While the
// combination still looks like noise, so does the vector, and rebuilding that can wait. Callers hold a NearestRounding.
#pragma once

#include "cra/ladder.hpp"
#include "kernels/rational/fractions.hpp"

namespace sunzi::cra {

class Watcher {
public:
  // The options outlive the watcher.
  explicit Watcher(const sunzi_options &options) : options_(options), ladder_(1, options) {}

  // The smallest integer, or the likeliest fraction, that has the combination's images. The fraction may have a common
  // factor. Returns false if none stands out. The images have only grown since the last call or `clear`.
  bool guess(rational::Fraction &value, const Images &images, bool rational, Word seed);
  void clear();

private:
  const sunzi_options &options_;
  std::vector<uint16_t> coefficients_; // the first is 1, so a single value is its own combination
  Ladder ladder_;
  size_t count_ = 0; // of the images in the ladder
};

} // namespace sunzi::cra

// Packs prime powers into moduli, exactly.
#pragma once

#include "support/word.hpp"

#include <vector>

namespace sunzi::gentle {

struct PrimePower {
  Word prime, value;
  unsigned halves; // a bit for each half that the prime divides
};

// `count` moduli from 2 to `largest`, in ascending order, whose largest is as small as it can be; or none. With
// `keep_halves`, each divides one half.
std::vector<Word> pack_bins(std::vector<PrimePower> items, size_t count, Word largest, bool keep_halves);

} // namespace sunzi::gentle

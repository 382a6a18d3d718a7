// Sorts a caller's moduli into words, for the leaves, and longer ones.
#include "kernels/solve/moduli.hpp"

#include "kernels/tree/tree.hpp"

namespace sunzi {

std::vector<ModuliForest::Member> ModuliForest::sort(mpz_srcptr moduli, Positions positions) {
  size_t limbs = 0;
  std::vector<Member> members;
  members.reserve(positions.size());
  for (const bool taking_words : {true, false})
    for (const size_t position : positions) {
      const Limbs m = magnitude(moduli + position);
      if ((m.size == 1) != taking_words)
        continue;
      taking_words ? words_.push_back(*m.data) : longer_.push_back(m);
      members.push_back({position, limbs});
      limbs += m.size;
    }
  return members;
}

ModuliForest::ModuliForest(mpz_srcptr moduli, Positions positions, const sunzi_options &options, const Team &team,
                           std::optional<size_t> cache_bytes)
    : members_(sort(moduli, positions)), leaves_(words_, Forest::leaf_moduli(words_, options), team),
      forest_(leaves_, longer_, options, team, cache_bytes) {}

size_t ModuliForest::threads(mpz_srcptr moduli, Positions positions, const sunzi_options &options) {
  size_t limbs = 0;
  for (const size_t position : positions)
    limbs += mpz_size(moduli + position);
  return tree_threads(limbs, options);
}

} // namespace sunzi

// Some of a caller's moduli, as a forest.
#pragma once

#include "kernels/mul/integers.hpp"
#include "kernels/tree/forest.hpp"

namespace sunzi {

using Positions = std::span<const size_t>;

class ModuliForest {
public:
  // There is a position, and the moduli there are positive. They outlive this object.
  ModuliForest(mpz_srcptr moduli, Positions positions, const sunzi_options &options, const Team &team,
               std::optional<size_t> cache_bytes = {});

  // For the team.
  static size_t threads(mpz_srcptr moduli, Positions positions, const sunzi_options &options);

  [[nodiscard]] const Forest &forest() const { return forest_; }

  // The words come first, so word i has residue i.
  [[nodiscard]] std::span<const Word> words() const { return words_; }
  struct Member {
    size_t position, first_limb; // among the caller's moduli, and among the forest's residues
  };
  [[nodiscard]] std::span<const Member> members() const { return members_; }

private:
  // Fills the two lists of moduli too.
  std::vector<Member> sort(mpz_srcptr moduli, Positions positions);

  std::vector<Word> words_;
  std::vector<Limbs> longer_;
  std::vector<Member> members_;
  Leaves leaves_;
  Forest forest_;
};

} // namespace sunzi

// Some of a caller's moduli, as a forest.
#pragma once

#include "kernels/solve/integer.hpp"
#include "kernels/tree/forest.hpp"

namespace sunzi {

using Positions = std::span<const size_t>;

class ModuliForest {
public:
  // There is a position, and the moduli there are positive. They outlive this object.
  ModuliForest(mpz_srcptr moduli, Positions positions, const sunzi_options &options);

  [[nodiscard]] const Forest &forest() const { return forest_; }
  [[nodiscard]] const Team &team() const { return team_; }

  // The words come first, so word i has residue i.
  [[nodiscard]] std::span<const Word> words() const { return sorted_.words; }
  struct Member {
    size_t position, first_limb; // among the caller's moduli, and among the forest's residues
  };
  [[nodiscard]] std::span<const Member> members() const { return sorted_.members; }

private:
  struct Sorted {
    Sorted(mpz_srcptr moduli, Positions positions);

    std::vector<Word> words;
    std::vector<Limbs> longer;
    std::vector<Member> members;
    size_t limbs = 0;
  };

  Sorted sorted_;
  Team team_;
  Leaves leaves_;
  Forest forest_;
};

} // namespace sunzi

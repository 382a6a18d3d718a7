// A product tree over moduli of any size. Words lie in leaves; longer moduli go in bundles, within
// which GMP's base cases win. Callers hold a NearestRounding.
//
// Residues are one array: those of the words, then those of each longer modulus in as many limbs as it has.
#pragma once

#include "kernels/binary_tree/product_tree.hpp"
#include "kernels/tree/leaves.hpp"

namespace sunzi {

class Forest {
public:
  // There is a modulus. The moduli outlive the forest. Without a figure for its cached spectra, it is for a few passes.
  Forest(const Leaves &words, std::span<const Limbs> longer, const sunzi_options &options, const Team &team,
         std::optional<size_t> cache_bytes = {});

  // A good size of leaf for a forest.
  static size_t leaf_moduli(std::span<const Word> words, const sunzi_options &options);

  [[nodiscard]] Limbs product() const { return tree_.product(); }

  [[nodiscard]] size_t fraction_limbs() const { return tree_.sum_limbs(); }

  [[nodiscard]] LimbVector residues_of(Limbs x, const Team &team) const {
    return residues_from(tree_.fraction_of(x), team);
  }
  // From x over the product, modulo 1, to within a few units.
  [[nodiscard]] LimbVector residues_from(const LimbVector &root, const Team &team) const;
  // The sum of r_i w_i M/m_i, perhaps less a multiple of M. The words have weights, at most m_i; the others' are 1.
  [[nodiscard]] LimbVector weighted_sum(const mp_limb_t *residues, const Word *weights, const Team &team) const;
  // Such a sum of M/m_i, which is M/m_i modulo m_i.
  [[nodiscard]] LimbVector cofactor_sum(const Team &team) const;

private:
  struct Bundle {
    std::span<const Limbs> moduli;
    size_t first_limb;  // among the residues
    LimbVector product; // unless there is one modulus
  };

  std::vector<Limbs> gather_items(std::span<const Limbs> longer);
  void split(mp_limb_t *residues, const Bundle &bundle, Limbs product, Limbs fraction) const;
  [[nodiscard]] static LimbVector join(const Bundle &bundle, const mp_limb_t *residues);

  const Leaves &words_;
  sunzi_options serial_options_;
  size_t residue_limbs_;
  std::vector<Bundle> bundles_;
  std::vector<Limbs> items_; // the leaves' products, then the bundles'
  ProductTree tree_;
};

// Turns each residue into its inverse, or into its modulus if it has none.
void invert_each(std::span<Word> residues, std::span<const Word> moduli, const Team &team);

} // namespace sunzi

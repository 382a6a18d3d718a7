// A kernel is built when a call first needs it, so a plan that only serves a stream has no table.
#include "kernels/extension/mod_plan.hpp"

#include "kernels/extension/fractions.hpp"

namespace sunzi {

PlannedModulus::PlannedModulus(const PlannedBasis &basis, mpz_srcptr modulus)
    : basis_(basis), modulus_(magnitude(modulus)), modulo_n_(modulus_, basis.options()) {
  mpz_neg(minus_product_, basis.product());
  reduce(minus_product_, minus_product_);
}

// If the word is coprime to N, some uN - (-P mod N) with 0 <= u < word is a multiple of it. That takes time linear in
// N.
void PlannedModulus::get_cofactor(mpz_ptr r, Word word) const {
  const Word inverse = inverse_mod(residue_of(modulus_, word), word);
  if (inverse == word) {
    mpz_divexact(r, basis_.product(), AsMpz(word));
    return reduce(r, r);
  }
  mpz_mul(r, modulus_, AsMpz(product_mod(residue_of(minus_product_, word), inverse, make_divisor(word))));
  mpz_sub(r, r, minus_product_);
  mpz_divexact(r, r, AsMpz(word));
  if (mpz_sgn(r) < 0)
    mpz_add(r, r, modulus_);
}

const PlannedModulus::Kernel &PlannedModulus::kernel_for(size_t n) const {
  const bool in_vectors = n >= costs::least_batch_integers && basis_.moduli().size() <= most_extended_moduli &&
                          active_tier() != Tier::portable;
  return kernels_[in_vectors].get(basis_.moduli().size(), [=, this] { return make_kernel(in_vectors); });
}

std::unique_ptr<const PlannedModulus::Kernel> PlannedModulus::make_kernel(bool in_vectors) const {
  const ExtensionKernels &kernels = in_vectors ? SUNZI_ACTIVE(extension_kernels) : portable::extension_kernels;
  auto kernel = std::make_unique<Kernel>(Kernel{{batch_grain, 0, basis_.options().threads}, nullptr, kernels.pads});
  // Each of the two kernels has half the budget.
  const size_t count = basis_.moduli().size(), limbs = modulus().size;
  const uint128 bytes = full_product(count + 3, limbs * most_coefficient_limb_bytes + most_extension_modulus_bytes);
  if (count == 0 || limbs > basis_.limbs() || bytes > basis_.options().memory_budget_bytes / 2)
    return kernel;

  // As for a reconstruction of the length of N.
  const BasisView basis = basis_.view(), shortened{basis.moduli, basis.count, nullptr, limbs, nullptr};
  const Grouping grouping = in_vectors ? cheapest_grouping(shortened, dense_arithmetic(true, false).digit_bits,
                                                           dense_arithmetic(false, false).digit_bits)
                                       : group_moduli(basis, UINT64_MAX);
  LimbVector coefficients((grouping.words + 1) * limbs);
  std::vector<uint128> fractions;
  const auto add_term = [&](mpz_srcptr coefficient) {
    copy_limbs(&coefficients[fractions.size() * limbs], limbs, magnitude(coefficient));
    fractions.push_back(fraction_bits(coefficient, modulus_));
  };
  Integer cofactor;
  for_each_word(basis, grouping.limit, [&](Word word, size_t, size_t) {
    get_cofactor(cofactor, word);
    add_term(cofactor);
  });
  add_term(minus_product_);
  kernel->reconstructor.reset(
      kernels.make_mod_reconstructor({basis, grouping, modulus(), coefficients.data(), fractions.data()}));
  kernel->scratch_words = kernel->reconstructor->scratch_words(batch_grain);
  return kernel;
}

void PlannedModulus::reconstruct_group(IntegerSlot *xs, const Residues &residues, size_t n, size_t ahead,
                                       sunzi_range range, const Kernel &kernel, Word *scratch) const {
  Doubts doubts = low_mask(n);
  if (kernel.reconstructor && kernel.pads && n < batch_grain) {
    Scratch tile(residues.count * batch_grain);
    doubts &= kernel.reconstructor->reconstruct(xs, padded(tile.data(), residues, n), n, 0, range, scratch);
  } else if (kernel.reconstructor) {
    doubts &= kernel.reconstructor->reconstruct(xs, residues, n, ahead, range, scratch);
  }
  if (doubts == 0)
    return;
  IntegerSlot *doubtful[batch_grain];
  for_each_doubt(doubts, [&](size_t j, size_t k) { doubtful[j] = xs + k; });
  settle(doubts, residues, range, basis_, [&](size_t j, IntegerView x) {
    doubtful[j]->negative = false;
    if (!x.negative && x.size < modulus().size)
      return copy_limbs(doubtful[j]->limbs, modulus().size, {x.limbs, x.size});
    Integer r;
    reduce(r, AsMpz(x));
    copy_limbs(doubtful[j]->limbs, modulus().size, magnitude(r));
  });
}

} // namespace sunzi

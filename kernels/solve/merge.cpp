// Merges by halves. If two halves contradict each other, bisection finds the two congruences at fault.
#include "kernels/solve/merge.hpp"

#include "costs/crossovers.hpp"
#include "kernels/solve/merger.hpp"
#include "support/failure.hpp"

namespace sunzi {
namespace {

// Returns false, with `into` unchanged, if the two contradict each other.
bool merge(Congruence &into, mpz_srcptr r, mpz_srcptr m, const sunzi_options &options) {
  if (mpz_size(m) == 1) {
    const Word word = low_word(m), residue = residue_of(r, word), known = residue_of(into.residue, word);
    const WordMerger merger(residue_of(into.modulus, word), word);
    if (!merger.agree(residue, known))
      return false;
    mpz_addmul(into.residue, into.modulus, AsMpz(merger.step(residue, known)));
    mpz_mul(into.modulus, into.modulus, AsMpz(merger.growth()));
    return true;
  }
  if (mpz_size(m) > mpz_size(into.modulus)) {
    Congruence longer{{}, Integer(magnitude(m))};
    set_remainder(longer.residue, r, m, options);
    const bool right = merge(longer, into.residue, into.modulus, options);
    if (right)
      into = std::move(longer);
    return right;
  }
  Merger merger(into.modulus, m, options);
  if (!merger.merge(into.residue, into.residue, r))
    return false;
  merger.get_modulus(into.modulus);
  return true;
}

// Congruences agree as a whole just when they agree in pairs. So if some that agree contradict another, one of them
// does.
size_t culprit(const System &system, Positions positions, const Congruence &other) {
  while (positions.size() > 1) {
    const size_t half = positions.size() / 2;
    Congruence first = merged(system, positions.first(half));
    positions =
        merge(first, other.residue, other.modulus, system.options) ? positions.subspan(half) : positions.first(half);
  }
  return positions[0];
}

// Each side agrees within itself.
[[noreturn]] void fail_contradiction(const System &system, Positions left, Positions right) {
  const size_t one = culprit(system, left, merged(system, right));
  const size_t other = culprit(system, right, merged(system, {&one, 1}));
  const size_t first = lesser(one, other), second = greater(one, other);
  Integer factor;
  mpz_gcd(factor, system.moduli + first, system.moduli + second);
  fail_at({first, second, magnitude(factor)}, SUNZI_NO_SOLUTION, "congruences %zu and %zu contradict each other", first,
          second);
}

} // namespace

Congruence merged(const System &system, Positions positions) {
  size_t limbs = 0, half = 0;
  for (const size_t i : positions)
    limbs += mpz_size(system.moduli + i);
  Congruence result;
  if (limbs > costs::most_sequentially_merged_limbs && positions.size() > 1) {
    for (size_t taken = 0; 2 * taken < limbs && half + 1 < positions.size(); ++half)
      taken += mpz_size(system.moduli + positions[half]);
    result = merged(system, positions.first(half));
    const Congruence rest = merged(system, positions.subspan(half));
    if (!merge(result, rest.residue, rest.modulus, system.options))
      fail_contradiction(system, positions.first(half), positions.subspan(half));
    return result;
  }
  mpz_realloc2(result.residue, 64 * (limbs + 2));
  mpz_realloc2(result.modulus, 64 * (limbs + 2));
  if (positions.empty()) {
    mpz_set_ui(result.modulus, 1);
    return result;
  }
  mpz_set(result.modulus, system.moduli + positions[0]);
  set_remainder(result.residue, system.residues + positions[0], result.modulus, system.options);
  for (size_t k = 1; k < positions.size(); ++k)
    if (!merge(result, system.residues + positions[k], system.moduli + positions[k], system.options))
      fail_contradiction(system, positions.first(k), positions.subspan(k, 1));
  return result;
}

} // namespace sunzi

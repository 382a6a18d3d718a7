#include "kernels/solve/merge.hpp"

#include "support/failure.hpp"

#include <numeric>

namespace sunzi {
namespace {

// Beyond this, halving beats taking one modulus after another.
constexpr size_t most_sequential_limbs = 64;

// In both forms, x = a + A t with A t = r - a modulo m. That has a solution if g = gcd(A, m) divides r - a, and then t
// counts modulo m/g. They return false, with `into` unchanged, if there is none.

bool merge_word(Congruence &into, Word r, Word m) {
  const Word a = residue_of(into.residue, m);
  Word step = residue_of(into.modulus, m), gap = r - a + (r < a ? m : 0), inverse = inverse_mod(step, m);
  if (inverse == m) {
    const Word g = std::gcd(step, m);
    if (gap % g != 0)
      return false;
    m /= g;
    gap /= g;
    inverse = inverse_mod(step / g, m);
  }
  mpz_addmul(into.residue, into.modulus, AsMpz(low_word(full_product(gap, inverse) % m)));
  mpz_mul(into.modulus, into.modulus, AsMpz(m));
  return true;
}

bool merge(Congruence &into, mpz_srcptr r, mpz_srcptr m, const sunzi_options &options) {
  if (mpz_size(m) == 1)
    return merge_word(into, residue_of(r, low_word(m)), low_word(m));
  Integer step, gap, g, inverse;
  // The inverse is taken modulo the shorter modulus.
  if (mpz_size(m) > mpz_size(into.modulus)) {
    Congruence longer{{}, Integer(magnitude(m))};
    set_remainder(longer.residue, r, m, options);
    const bool right = merge(longer, into.residue, into.modulus, options);
    if (right)
      into = std::move(longer);
    return right;
  }
  set_remainder(step, into.modulus, m, options);
  mpz_sub(gap, r, into.residue);
  set_remainder(gap, gap, m, options);
  mpz_gcdext(g, inverse, nullptr, step, m);
  if (mpz_divisible_p(gap, g) == 0)
    return false;
  mpz_divexact(gap, gap, g);
  mpz_divexact(step, m, g);
  set_remainder(inverse, inverse, step, options);
  set_product(gap, gap, inverse, options);
  set_remainder(gap, gap, step, options);
  set_product(gap, gap, into.modulus, options);
  mpz_add(into.residue, into.residue, gap);
  set_product(into.modulus, into.modulus, step, options);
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
  fail(SUNZI_NO_SOLUTION, "congruences %zu and %zu contradict each other", lesser(one, other), greater(one, other));
}

} // namespace

Congruence merged(const System &system, Positions positions) {
  size_t limbs = 0, half = 0;
  for (const size_t i : positions)
    limbs += mpz_size(system.moduli + i);
  Congruence result;
  if (limbs > most_sequential_limbs && positions.size() > 1) {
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

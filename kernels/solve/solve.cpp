// Most moduli are coprime to all the others, and those go through a forest, with no long gcd. The rest are merged into
// one congruence a mod A first. So is a modulus as long as all the others together, which then needs no inverse.
// With M the forest's product, x = a + A t, where t is the sum of (r_i - a) (A M/m_i)^-1 M/m_i, modulo M.
#include "kernels/solve/solve.hpp"

#include "costs/crossovers.hpp"
#include "kernels/mul/division.hpp"
#include "kernels/solve/merge.hpp"

#include <algorithm>
#include <array>
#include <numeric>

namespace sunzi {
namespace {

class Extension {
public:
  Extension(const System &system, Positions positions, Congruence &base)
      : system_(system), serial_options_(system.options.serial()), base_(base),
        team_(ModuliForest::threads(system.moduli, positions, system.options)),
        tree_(system.moduli, positions, system.options, team_), product_(tree_.forest().product()) {}

  // Joins the forest's congruences to the base. If some moduli share factors, returns their positions and does nothing.
  std::vector<size_t> run() {
    const Forest &forest = tree_.forest();
    const bool trivial = mpz_cmpabs_ui(base_.modulus, 1) == 0;
    LimbVector sum = forest.cofactor_sum(team_);
    Integer scaled;
    if (!trivial) {
      set_remainder(scaled, base_.modulus, product_, system_.options);
      set_product(scaled, scaled, AsMpz(trimmed(sum)), system_.options);
    }
    LimbVector weights = forest.residues_of(trivial ? trimmed(sum) : magnitude(scaled), team_);
    LimbVector factors = trivial ? LimbVector(weights.size()) : forest.residues_of(magnitude(base_.residue), team_);
    if (std::vector<size_t> entangled = weigh(factors, weights); !entangled.empty())
      return entangled;

    sum = forest.weighted_sum(factors.data(), weights.data(), team_);
    take_off_multiple(sum.data(), sum.size(), forest.product());
    set_product(scaled, AsMpz(Limbs{sum.data(), forest.product().size}), base_.modulus, system_.options);
    mpz_add(base_.residue, base_.residue, scaled);
    set_product(base_.modulus, base_.modulus, product_, system_.options);
    return {};
  }

private:
  // From a and the cofactors modulo each m_i, to what the forest sums. Returns the positions with no inverse.
  std::vector<size_t> weigh(LimbVector &factors, LimbVector &weights) const {
    const std::span words = tree_.words();
    const std::span members = tree_.members();
    std::vector<unsigned char> shares_factor(members.size());
    invert_each(weights, words, team_);
    for (size_t i = 0; i < words.size(); ++i) {
      const Word r = residue_of(system_.residues + members[i].position, words[i]);
      factors[i] = r - factors[i] + (r < factors[i] ? words[i] : 0);
      shares_factor[i] = weights[i] == words[i] ? 1 : 0;
    }
    team_.for_each(members.size() - words.size(), [&](size_t k) {
      const auto [position, first_limb] = members[words.size() + k];
      shares_factor[words.size() + k] = weigh_longer(&factors[first_limb], &weights[first_limb], position) ? 0 : 1;
    });
    std::vector<size_t> entangled;
    for (size_t i = 0; i < members.size(); ++i)
      if (shares_factor[i] != 0)
        entangled.push_back(members[i].position);
    return entangled;
  }

  bool weigh_longer(mp_limb_t *factor, const mp_limb_t *cofactor, size_t position) const {
    mpz_srcptr m = system_.moduli + position;
    Integer inverse, gap;
    if (mpz_invert(inverse, AsMpz(Limbs{cofactor, mpz_size(m)}), m) == 0)
      return false;
    mpz_sub(gap, system_.residues + position, AsMpz(Limbs{factor, mpz_size(m)}));
    set_remainder(gap, gap, m, serial_options_);
    set_product(gap, gap, inverse, serial_options_);
    set_remainder(gap, gap, m, serial_options_);
    copy_limbs(factor, mpz_size(m), magnitude(gap));
    return true;
  }

  const System &system_;
  sunzi_options serial_options_;
  Congruence &base_;
  Team team_;
  ModuliForest tree_;
  AsMpz product_;
};

Congruence solution(const System &system, size_t count) {
  // Spares a small system the heap.
  if (std::array<size_t, costs::most_merged_moduli> few; count <= few.size()) {
    std::iota(few.begin(), few.end(), 0);
    return merged(system, {few.data(), count});
  }
  std::vector<size_t> rest(count), apart;
  std::iota(rest.begin(), rest.end(), 0);
  const auto limbs_at = [&](size_t i) { return mpz_size(system.moduli + i); };
  const size_t limbs = std::transform_reduce(rest.begin(), rest.end(), size_t{0}, std::plus(), limbs_at);
  if (limbs <= costs::tuned().most_merged_limbs)
    return merged(system, rest);
  if (const size_t longest = std::ranges::max(rest, {}, limbs_at); 2 * limbs_at(longest) >= limbs)
    apart.push_back(longest);

  // Those that are left after the first round are coprime to all, so the second is the last.
  for (;;) {
    std::erase_if(rest, [&](size_t i) { return std::ranges::binary_search(apart, i); });
    Congruence base = merged(system, apart);
    const std::vector<size_t> entangled = rest.empty() ? rest : Extension(system, rest, base).run();
    if (entangled.empty())
      return base;
    apart.insert(apart.end(), entangled.begin(), entangled.end());
    std::ranges::sort(apart);
  }
}

} // namespace

void solve(mpz_ptr x, mpz_ptr lcm, mpz_srcptr residues, mpz_srcptr moduli, size_t count, sunzi_range range,
           const sunzi_options &options) {
  Congruence result = solution({residues, moduli, options}, count);
  move_into_range(result.residue, range, result.modulus);
  mpz_set(x, result.residue);
  if (lcm != nullptr)
    mpz_set(lcm, result.modulus);
}

} // namespace sunzi

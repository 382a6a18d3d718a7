// Nodes much longer than x would do nothing, so the moduli go in runs, each with a forest of its own. Memory is then
// linear in the moduli, beside a tree for twice the length of x.
#include "kernels/binary_tree/division_tree.hpp"
#include "kernels/solve/moduli.hpp"
#include "kernels/solve/solve.hpp"

#include <algorithm>

namespace sunzi {
namespace {

// Fractions start with a reciprocal, which only transforms or leaves of words repay.
bool repays_fractions(size_t dividend_limbs, size_t moduli, size_t moduli_limbs) {
  return 2 * moduli_limbs < 3 * moduli || dividend_limbs >= costs::least_fraction_limbs();
}

// Each modulus has as many limbs for its remainder as it has itself.
class Results {
public:
  Results(mpz_srcptr moduli, size_t count) : starts_(count + 1) {
    for (size_t i = 0; i < count; ++i)
      starts_[i + 1] = starts_[i] + mpz_size(moduli + i);
    limbs_.resize(starts_.back());
  }

  mp_limb_t *operator[](size_t i) { return &limbs_[starts_[i]]; }
  [[nodiscard]] Limbs at(size_t i) const { return {&limbs_[starts_[i]], starts_[i + 1] - starts_[i]}; }

private:
  std::vector<size_t> starts_;
  LimbVector limbs_;
};

void divide_down(Results &results, mpz_srcptr moduli, Positions positions, Limbs x, const sunzi_options &options) {
  std::vector<Limbs> items(positions.size());
  std::ranges::transform(positions, items.begin(), [&](size_t i) { return magnitude(moduli + i); });
  const DivisionTree tree(items, DivisionTree::Reciprocals::none, options);
  tree.descend(x, [&](const DivisionTree::Node &item, Limbs rest) {
    tree.divide(nullptr, results[positions[item.first]], rest, item);
  });
}

} // namespace

void remainders(mpz_ptr rs, mpz_srcptr x, mpz_srcptr moduli, size_t count, const sunzi_options &options) {
  const Limbs dividend = magnitude(x);
  const bool negative = mpz_sgn(x) < 0;
  Results results(moduli, count);
  std::vector<size_t> run;
  size_t run_bits = 0, run_limbs = 0;

  const auto divide_by = [&](size_t i) { divide(nullptr, results[i], dividend, magnitude(moduli + i), options); };
  const auto finish_run = [&] {
    if (run.size() <= costs::most_divided_moduli) {
      std::ranges::for_each(run, divide_by);
    } else if (!repays_fractions(dividend.size, run.size(), run_limbs) && options.engine == SUNZI_ENGINE_AUTO) {
      divide_down(results, moduli, run, dividend, options);
    } else {
      const Team team(ModuliForest::threads(moduli, run, options));
      const ModuliForest tree(moduli, run, options, team);
      const LimbVector residues = tree.forest().residues_of(dividend, team);
      for (const auto [i, first_limb] : tree.members())
        std::copy_n(&residues[first_limb], mpz_size(moduli + i), results[i]);
    }
    run.clear();
    run_bits = run_limbs = 0;
  };
  for (size_t i = 0; i < count; ++i) {
    // A modulus about as long as x gains nothing from others.
    if (dividend.size <= costs::tuned().most_divided_limbs ||
        costs::remainder_run_ratio * mpz_size(moduli + i) > dividend.size) {
      divide_by(i);
      continue;
    }
    run_bits += bit_length(mpz_limbs_read(moduli + i), mpz_size(moduli + i));
    run_limbs += mpz_size(moduli + i);
    run.push_back(i);
    if (run_bits >= costs::remainder_run_ratio * 64 * dividend.size)
      finish_run();
  }
  finish_run();

  for (size_t i = 0; negative && i < count; ++i)
    if (mp_limb_t *r = results[i]; trimmed_size(r, mpz_size(moduli + i)) != 0)
      mpn_sub_n(r, mpz_limbs_read(moduli + i), r, mp_size(mpz_size(moduli + i)));
  // The moduli may be among the outputs, so nothing reads them from here on.
  for (size_t i = 0; i < count; ++i)
    assign(rs + i, results.at(i));
}

} // namespace sunzi

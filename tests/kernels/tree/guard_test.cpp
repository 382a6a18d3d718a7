// A guard that is a few bits short passes random tests, so these aim at it, and measure the drift that it must cover.
#include "kernels/binary_tree/product_tree.hpp"
#include "kernels/tree/leaves.hpp"
#include "kernels/tree/planner.hpp"
#include "simd/rounding.hpp"
#include "tests/naturals.hpp"

#include <algorithm>

using namespace sunzi;
using namespace sunzi::tests;

namespace {

mpz_class as_integer(Limbs x) {
  mpz_t view;
  return mpz_class(mpz_roinit_n(view, x.data, mp_size(x.size)));
}

// Whether P times the distance from y to x/P, modulo 1, is below 2^-bits.
bool drifts_less(Limbs y, const mpz_class &x, const mpz_class &product, size_t bits) {
  const mpz_class turn = product << 64 * y.size, gap = abs(as_integer(y) * product - (x << 64 * y.size)) % turn;
  return (std::min(gap, mpz_class(turn - gap)) << bits) < power_of_two(64 * y.size);
}

Integers worst_values(const mpz_class &product, const mpz_class &some_factors) {
  return {
      0, 1, product - 1, product / 2, product / 2 + 1, some_factors, product - some_factors, product / some_factors};
}

} // namespace

// A leaf needs no coprime moduli, so every one can be all ones, and every digit of the fraction too.
TEST_CASE("leaves round right with no bit to spare") {
  const NearestRounding rounding;
  Random random;
  const auto check = [&](unsigned bits, size_t slots) {
    INFO(slots, " moduli of ", bits, " bits");
    const std::vector<Word> moduli(slots * leaf_lanes(), ~uint64_t{0} >> (64 - bits));
    const Leaves leaves(moduli, slots, {});
    const size_t limbs = leaves.plan().limbs;
    const mpz_class product = as_integer(leaves.products()[0]), unit = power_of_two(64 * limbs);
    for (const mpz_class &x :
         Integers{0, 1, product - 1, product / 2, product - big(moduli[0]), random.magnitude(bits * slots)})
      for (const int error : {-200, 200}) {
        const mpz_class y = (x * unit / product + error + unit) % unit;
        LimbVector fractions(limbs * leaf_lanes());
        for (size_t j = 0; j < fractions.size(); ++j)
          fractions[j] = mpz_getlimbn(y.get_mpz_t(), mp_size(j % limbs));
        std::vector<Word> residues(moduli.size());
        leaves.descend(residues.data(), 1, fractions.data(), 0, 1, {});
        REQUIRE(residues == std::vector<Word>(moduli.size(), mpz_fdiv_ui(x.get_mpz_t(), moduli[0])));
      }
    LimbVector sums(limbs * leaf_lanes());
    leaves.ascend(sums.data(), std::vector<Word>(moduli.size(), UINT64_MAX - 1).data(), 1,
                  std::vector<Word>(moduli.size(), moduli[0] - 1).data(), 1, {});
    const mpz_class sum = as_integer({&sums[sums.size() - limbs], limbs});
    const mpz_class unreduced = product / big(moduli[0]) * slots * big(UINT64_MAX - 1) * big(moduli[0] - 1);
    REQUIRE((sum <= unreduced && (unreduced - sum) % product == 0));
  };
  // The guard alone fills the last digit where bits * slots + 12 is a multiple of 52.
  for (unsigned bits = 1; bits <= 64; ++bits)
    for (size_t slots = 1; slots <= 60; ++slots)
      if (slots <= 3 || (bits * slots + leaf_guard_bits) % 52 == 0)
        check(bits, slots);
  for (const size_t slots : {size_t{1013}, most_leaf_moduli})
    check(64, slots);
}

TEST_CASE("a product tree keeps its drift below 2^-80") {
  const NearestRounding rounding;
  Random random;
  sunzi_options options;
  // Doubling lengths make the tree as deep as it can be. Lengths of 32 modulo 64 leave the guard no spare bit.
  for (const bool deep : {false, true})
    for (const sunzi_engine engine : engine_choices()) {
      options.engine = engine;
      Integers items;
      mpz_class product = 1;
      for (size_t i = 0; i < (deep ? 11 : 21); ++i)
        product *= items.emplace_back(all_ones(deep ? (size_t{64} << i) + 32 : 64 * 20 + 32));
      std::vector<Limbs> views(items.size());
      std::ranges::transform(items, views.begin(), limbs_of);
      const ProductTree tree(views, 100000, options, alone);
      REQUIRE(as_integer(tree.product()) == product);
      for (const mpz_class &x : worst_values(product, items[3]))
        tree.descend(
            tree.fraction_of(limbs_of(x)), [&](size_t i, Limbs y) { REQUIRE(drifts_less(y, x, items[i], 80)); }, alone);
    }
}

TEST_CASE("a root and a level of any arity drift by under 2^-88 each" * doctest::test_suite("long")) {
  const NearestRounding rounding;
  for (const size_t arity : {2, 3, 16, 64}) {
    constexpr size_t child_limbs = 130;
    const mpz_class child = all_ones(64 * child_limbs - guard_bits);
    const std::vector children(arity, limbs_of(child));
    mpz_class product;
    mpz_pow_ui(product.get_mpz_t(), child.get_mpz_t(), arity);
    for (const Entries entries : {Entries::cofactors, Entries::reciprocals}) {
      const Shape shape{EngineKind::ntt, size_t{128} * child_limbs, 256, 3, 64};
      const LevelPlan plan{
          Products::cached, entries, arity, arity, child_limbs, arity - (entries == Entries::cofactors),
          child_limbs,      shape};
      const Level level(plan, children, nullptr, {}, {});
      for (const mpz_class &x : worst_values(product, child)) {
        const mpz_class y = entries == Entries::reciprocals ? x : (x << 64 * plan.limbs()) / product;
        LimbVector input(entries == Entries::reciprocals ? arity * child_limbs : plan.limbs()),
            out(arity * child_limbs);
        copy_limbs(input.data(), input.size(), limbs_of(y));
        const Limbs inputs[] = {{input.data(), input.size()}};
        level.descend(out.data(), inputs, {});
        for (const size_t i : {size_t{0}, arity - 1})
          REQUIRE(drifts_less({&out[i * child_limbs], child_limbs}, x, child, 88));
      }
    }
  }
}

// Lane trees: every shape that the planner considers, then the way that a basis comes to use them.
#include "kernels/tree/lanes/tree.hpp"

#include "api/boundary.hpp"
#include "tests/api/checks.hpp"
#include "tests/kernels/gentle/extreme_rows.hpp"

#include <algorithm>
#include <cfenv>
#include <set>

using namespace sunzi;
using namespace sunzi::tests;

namespace {

std::vector<LanePlan> plans_for(const Basis &basis, LaneJob job, size_t most_moduli_per_leaf) {
  const BasisView all = basis.get()->view();
  std::vector<LanePlan> plans;
  for_each_lane_plan({all, gentle::find_rows(all.moduli, all.count), job, most_moduli_per_leaf},
                     [&](const LanePlan &plan) { plans.push_back(plan); });
  return plans;
}

// Scratch that starts as NaNs, and must not be overrun.
template <class Run> void with_guarded_scratch(size_t words, Run run) {
  constexpr size_t guard_words = 256;
  constexpr uint64_t guard = 0xfff123456789abcd;
  Buffer scratch(words + guard_words);
  std::fill_n(scratch.data(), words + guard_words, guard);
  run(scratch.data());
  REQUIRE(std::count(scratch.data() + words, scratch.data() + words + guard_words, guard) == guard_words);
}

// Some integers, and their residues by GMP.
struct Cases {
  Cases(const Basis &of, Integers integers) : basis(of), xs(std::move(integers)), n(xs.size()), rows(n * of.count()) {
    for (size_t i = 0; i < rows.size(); ++i)
      rows[i] = mpz_fdiv_ui(xs[i % n].get_mpz_t(), basis.moduli()[i / n]);
  }

  void check(const Reducer &reducer) const {
    std::vector<IntegerView> views(n);
    std::ranges::transform(xs, views.begin(), [](const mpz_class &x) {
      return IntegerView{mpz_limbs_read(x.get_mpz_t()), mpz_size(x.get_mpz_t()), x < 0};
    });
    std::vector<Word> found(rows.size());
    with_guarded_scratch(reducer.scratch_words(n),
                         [&](Word *scratch) { reducer.reduce(found.data(), n, views.data(), n, scratch); });
    REQUIRE(found == rows);
  }

  void check(const Reconstructor &reconstructor, sunzi_range range) const {
    const mpz_class product = basis.product();
    const size_t limbs = basis.limbs();
    std::vector<Word> magnitudes(n * limbs), given = rows;
    for (size_t i = 0; i < given.size(); i += 3)
      given[i] += (UINT64_MAX - given[i]) / basis.moduli()[i / n] * basis.moduli()[i / n];
    std::vector<IntegerSlot> slots(n);
    for (size_t k = 0; k < n; ++k)
      slots[k].limbs = &magnitudes[k * limbs];
    with_guarded_scratch(reconstructor.scratch_words(n), [&](Word *scratch) {
      reconstructor.reconstruct(slots.data(), given.data(), n, n, range, scratch);
    });
    for (size_t k = 0; k < n; ++k) {
      mpz_class expected = (xs[k] % product + product) % product;
      if (range == SUNZI_SIGNED ? 2 * expected > product : range == SUNZI_SIGNED_LOW && 2 * expected >= product)
        expected -= product;
      mpz_t x;
      REQUIRE(mpz_class(mpz_roinit_n(x, slots[k].limbs, mp_size(limbs))) == abs(expected));
      REQUIRE(slots[k].negative == (expected < 0));
    }
  }

  void check(const LanePlan &plan) const {
    INFO(basis.count(), " moduli from ", basis.moduli()[0], ", batch ", plan.job.batch, ", ", plan.leaves.leaves,
         " leaves, depth ", plan.depth, ", gentle ", plan.leaves.is_gentle());
    const size_t before = bytes_without_scratch();
    const BasisView all = basis.get()->view();
    const auto reducer = plan.job.reducing ? make_lane_reducer(all, plan, {}) : nullptr;
    const auto reconstructor = plan.job.reducing ? nullptr : make_lane_reconstructor(all, plan, {});
    REQUIRE((reducer || reconstructor));
    REQUIRE(bytes_without_scratch() - before <= lane_tree_bytes(all, plan));
    if (reducer)
      return check(*reducer);
    for (const sunzi_range range : {SUNZI_UNSIGNED, SUNZI_SIGNED, SUNZI_SIGNED_LOW})
      check(*reconstructor, range);
  }

  const Basis &basis;
  Integers xs;
  size_t n;
  std::vector<Word> rows;
};

// The edges, then whole panels that are not too long for the root, with every digit at its largest in some.
Integers hard_values(Random &random, const Basis &basis) {
  Integers xs = edge_values(basis);
  std::ranges::partition(xs, [&](const mpz_class &x) { return mpz_size(x.get_mpz_t()) > basis.limbs(); });
  for (size_t bits = 16; bits <= complex::most_digit_bits; ++bits)
    xs.push_back(power_of_two(64 * basis.limbs() / bits * bits) / (power_of_two(bits) - 1) << (bits - 1));
  const Integers more = random_values(random, basis, random.between(1, 16));
  xs.insert(xs.end(), more.begin(), more.end());
  return xs;
}

struct Seen {
  size_t plans = 0, two_levels = 0, gentle = 0, packed = 0;
};

// Checks up to `each` of the plans for each job.
void check_plans(Seen &seen, Random &random, const Basis &basis, size_t most_moduli_per_leaf, size_t each) {
  const Cases cases(basis, hard_values(random, basis));
  for (const LaneJob job : {LaneJob{true, true}, {true, false}, {false, true}, {false, false}}) {
    const std::vector<LanePlan> plans = plans_for(basis, job, most_moduli_per_leaf);
    for (size_t i = 0; i < lesser(each, plans.size()); ++i) {
      const LanePlan &plan = plans[plans.size() <= each ? i : random.between(0, plans.size() - 1)];
      cases.check(plan);
      ++seen.plans;
      seen.two_levels += plan.depth == 2;
      seen.gentle += plan.leaves.is_gentle();
      seen.packed += plan.leaves.words.members > 1;
    }
  }
}

// Asks for routes until the basis has built every lane tree that it plans.
void warm_up(const Basis &basis) {
  constexpr size_t n = 48;
  const auto &planned = *basis.get();
  for (int round = 0; round < 400; ++round) {
    static_cast<void>(planned.route<Reducer>(n, [&] { return n * basis.limbs(); }));
    static_cast<void>(planned.route<Reconstructor>(n, [&] { return n * basis.limbs(); }));
    for (int one = 0; one < 16; ++one) {
      static_cast<void>(planned.route<Reducer>(1, [&] { return basis.limbs(); }));
      static_cast<void>(planned.route<Reconstructor>(1, [&] { return basis.limbs(); }));
    }
  }
}

size_t planned_lane_bytes(const Basis &basis) {
  size_t bytes = 0;
  for (const LaneJob job : {LaneJob{true, true}, {true, false}, {false, true}, {false, false}})
    if (const std::optional<LanePlan> tree = basis.get()->upgrade_for(job).tree)
      bytes += lane_tree_bytes(basis.get()->view(), *tree);
  return bytes;
}

} // namespace

TEST_CASE("lane trees of every shape are exact, on moduli of any and mixed sizes" * doctest::test_suite("medium") *
          doctest::skip(!has_vectors())) {
  Random random;
  Seen seen;
  for (int round = 0; round < 40; ++round) {
    const auto most_bits = static_cast<unsigned>(round % 4 == 0 ? 64 : random.between(12, 64));
    Moduli moduli = random.moduli(random.between(2, 300), round % 3 == 0 ? 2 : most_bits - 1, most_bits);
    if (round % 5 == 0)
      moduli.insert(moduli.begin() + static_cast<std::ptrdiff_t>(random.between(0, moduli.size())),
                    random.between(1, 40), 1);
    check_plans(seen, random, Basis(moduli), round % 2 == 0 ? random.between(1, 12) : SIZE_MAX, 2);
  }
  CHECK((seen.plans > 150 && seen.two_levels > 10 && seen.packed > 10));
}

TEST_CASE("lane trees with each kind of leaf, at each size of its blocks" * doctest::skip(!has_vectors())) {
  Random random;
  std::set<std::array<size_t, 6>> seen;
  const auto check_new_kinds = [&](const Basis &basis, size_t most_moduli_per_leaf) {
    const Cases cases(basis, random_values(random, basis, 3));
    for (const LaneJob job : {LaneJob{true, true}, {true, false}, {false, true}, {false, false}})
      for (const LanePlan &plan : plans_for(basis, job, most_moduli_per_leaf)) {
        const LaneLeafPlan &leaves = plan.leaves;
        const size_t digit_bits = dense_arithmetic(leaves.words.narrow, job.reducing).digit_bits;
        const size_t outputs = job.reducing ? leaves.most_tiles() : leaves.cofactor_bits / digit_bits;
        if (seen.insert({job.reducing, job.batch, leaves.rows.digits, !leaves.is_gentle() && leaves.words.narrow,
                         leaves.is_gentle() ? 0 : lesser(outputs, 9), plan.depth})
                .second)
          cases.check(plan);
      }
  };
  const size_t lanes = complex::active_kernels().lanes;
  for (const unsigned bits : {33, 41, 50, 53, 64})
    for (size_t each = 1; each <= 9; ++each)
      check_new_kinds(Basis(random.moduli(each * lanes, bits, bits)), each);
  for (const char *text : extreme_rows)
    check_new_kinds(Basis::from_table(text), SIZE_MAX);
  for (const unsigned bits : {25, 31, 50})
    for (const auto make : {Basis::gentle, Basis::gentle_primes})
      check_new_kinds(make(4000, bits, {}), 12);
  check_new_kinds(Basis::primes(size_t{50} * 200, 50), 2);
  CHECK(seen.size() > 60);
}

TEST_CASE("lane trees are exact on gentle rows of every table" * doctest::test_suite("medium") *
          doctest::skip(!has_vectors())) {
  Random random;
  Seen seen;
  for (const unsigned bits : {25, 31, 50})
    for (const size_t capacity : {2000, 6500, 18'000})
      for (const auto make : {Basis::gentle, Basis::gentle_primes})
        check_plans(seen, random, make(capacity, bits, {}), random.between(0, 1) != 0 ? 12 : SIZE_MAX, 2);
  CHECK(seen.gentle > 20);
}

TEST_CASE("large lane trees are exact" * doctest::test_suite("long") * doctest::skip(!has_vectors())) {
  Random random;
  Seen seen;
  check_plans(seen, random, Basis::primes(size_t{50} * 4500, 50), SIZE_MAX, 1);
  check_plans(seen, random, Basis(random.moduli(1100, 64, 64)), SIZE_MAX, 2);
  check_plans(seen, random, Basis::gentle(70'000, 50), SIZE_MAX, 2);
  CHECK(seen.plans == 20);
}

TEST_CASE("a lane tree whose digits are too wide for the proof is refused" * doctest::skip(!has_vectors())) {
  const Basis basis = Basis::primes(size_t{50} * 1000, 50);
  const BasisView all = basis.get()->view();
  for (const bool reducing : {true, false}) {
    LanePlan plan = plans_for(basis, {reducing, true}, SIZE_MAX).at(0);
    CHECK(complex::is_exact(LaneTree(all, plan, {}).error()));
    REQUIRE(plan.levels[0].format.digit_bits < complex::most_digit_bits);
    plan.levels[0].format.digit_bits = complex::most_digit_bits;
    CHECK((reducing ? make_lane_reducer(all, plan, {}) == nullptr : make_lane_reconstructor(all, plan, {}) == nullptr));
  }
}

TEST_CASE("a basis on its lane trees is exact in every rounding mode, and on threads" * doctest::test_suite("medium")) {
  Random random;
  for (const int mode : {FE_DOWNWARD, FE_UPWARD, FE_TOWARDZERO, FE_TONEAREST}) {
    REQUIRE(std::fesetround(mode) == 0);
    const Basis basis(random.moduli(500, mode == FE_UPWARD ? 20 : 49, mode == FE_DOWNWARD ? 50 : 64),
                      Options().threads(mode == FE_TOWARDZERO ? 3 : 1));
    const size_t before = basis.bytes();
    // Single calls build their trees in the caller's mode too.
    for (int round = 0; round < 3; ++round)
      check_conversions(basis, hard_values(random, basis));
    CHECK(std::fegetround() == mode);
    CHECK((!has_vectors() || basis.bytes() > before + planned_lane_bytes(basis) / 2));
  }
}

TEST_CASE("lane trees are built once they pay, within the budget, and counted" * doctest::skip(!has_vectors())) {
  const Moduli moduli = Basis::primes(size_t{50} * 256 - 1, 50).moduli();
  const size_t before = bytes_without_scratch();
  {
    const Basis basis(moduli);
    const size_t fresh = basis.bytes();
    Moduli rows(1000 * basis.count());
    basis.reduce(std::span(rows).first(basis.count()), basis.product() - 1);
    basis.reduce_batch(rows, 1000, Integers(1000, 12345));
    CHECK(basis.bytes() < fresh + 8192);
    rows = Moduli();

    warm_up(basis);
    const size_t held = bytes_without_scratch() - before;
    CHECK(basis.bytes() >= fresh + planned_lane_bytes(basis));
    CHECK((held <= basis.bytes() && basis.bytes() < held + held / 8));
    CHECK(held < size_t{1} << 20);
    CHECK(basis.describe().find("by a lane tree") != std::string::npos);
  }
  for (size_t budget = 1'000'000; budget < 4'000'000; budget += 400'000) {
    const Basis basis(moduli, Options().memory_budget(budget));
    warm_up(basis);
    check_conversions(basis, {-1, basis.product() / 3, 7});
    CHECK(bytes_without_scratch() - before <= budget);
  }
}

TEST_CASE("a basis that has no memory for a lane tree keeps to its first route" * doctest::skip(!has_vectors())) {
  const Basis basis = Basis::primes(size_t{50} * 256, 50);
  constexpr size_t n = 400;
  const Cases cases(basis, Integers(n, basis.product() / 7));
  Moduli rows(cases.rows.size());
  const size_t fresh = basis.bytes();
  heap::failing_allocation = heap::allocations + 12;
  CHECK(sunzi_reduce_batch(rows.data(), n, cases.xs[0].get_mpz_t(), n, basis.get()) == SUNZI_OK);
  CHECK((std::ranges::equal(rows, cases.rows) && basis.bytes() < fresh + 8192));
  basis.reduce_batch(rows, n, cases.xs);
  CHECK((std::ranges::equal(rows, cases.rows) && basis.bytes() > fresh + 8192));
}

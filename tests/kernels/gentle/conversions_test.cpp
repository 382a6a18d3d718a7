#include "api/boundary.hpp"
#include "kernels/gentle/batch.hpp"
#include "kernels/tree/leaves.hpp"
#include "tests/api/checks.hpp"
#include "tests/kernels/gentle/extreme_rows.hpp"

#include <algorithm>

using namespace sunzi;
using namespace sunzi::tests;

namespace {

bool plans(const Basis &basis, const char *words) { return basis.describe().find(words) != std::string::npos; }

mpz_class integer_of(Limbs x) {
  mpz_t view;
  return mpz_class(mpz_roinit_n(view, x.data, mp_size(x.size)));
}

// Values whose digits in Newton's form are all at an end of their range, or in the middle.
Integers newton_edges(Random &random, const Basis &basis, size_t n) {
  const Span<const uint64_t> moduli = basis.moduli();
  const gentle::Prefix all = gentle::find_rows(words_at(moduli.data()), moduli.size());
  Integers rows(all.rows, 1), xs(n);
  for (size_t i = 0; i < all.moduli(); ++i)
    rows[i / all.shape.moduli] *= big(moduli[i]);
  std::ranges::sort(rows);
  for (mpz_class &x : xs)
    for (const mpz_class &row : rows)
      x = x * row + Integers{0, 1, row - 1, row / 2, row - power_of_two(all.shape.digit_bits)}[random.between(0, 4)];
  return xs;
}

void check_basis(Random &random, const Basis &basis) {
  check_conversions(basis, edge_values(basis));
  check_conversions(basis, newton_edges(random, basis, 13));
  check_conversions(basis, random_values(random, basis, random.between(3, 70)));
}

// Each leaf has a value of its own. Its fraction is a unit low or high, so it may wrap at 0.
void check_leaves(Random &random, const Moduli &listed, size_t depth) {
  const std::vector<Word> moduli(listed.begin(), listed.end());
  const gentle::Prefix rows = gentle::find_rows(moduli.data(), moduli.size());
  const LeafPlan plan(Lengths(moduli), depth * rows.shape.moduli, rows);
  std::vector<Word> weights(moduli.size()), residues(moduli.size());
  std::ranges::transform(moduli, weights.begin(), [&](uint64_t m) { return random.between(1, m - 1); });
  const Leaves leaves(moduli, plan, weights.data(), {});
  REQUIRE((plan.gentle_groups != 0 || rows.moduli() < moduli.size()));
  Integers products, xs(plan.leaves);
  for (const Limbs product : leaves.products())
    products.push_back(integer_of(product));

  for (int round = 0; round < 6; ++round) {
    LimbVector values(plan.leaves * plan.limbs);
    for (size_t leaf = 0; leaf < plan.leaves; ++leaf) {
      const mpz_class &product = products[leaf];
      xs[leaf] =
          Integers{0, 1, product - 1, product / 2, random.magnitude(64 * plan.limbs)}[random.between(0, 4)] % product;
      mpz_class y = (xs[leaf] << 64 * plan.limbs) / product + (round % 3 - 1);
      mpz_fdiv_r_2exp(y.get_mpz_t(), y.get_mpz_t(), 64 * plan.limbs);
      mpz_export(&values[leaf * plan.limbs], nullptr, -1, 8, 0, 0, y.get_mpz_t());
    }
    leaves.descend(residues.data(), 1, values.data(), round % 2, 1, {});
    const std::vector<Word> given = residues;
    for (size_t i = 0; round >= 4 && i < moduli.size(); i += 3)
      residues[i] += (UINT64_MAX - residues[i]) / moduli[i] * moduli[i];
    leaves.ascend(values.data(), residues.data(), 1, weights.data(), 1, {});

    for (size_t i = 0; i < moduli.size(); ++i) {
      const auto owner = std::ranges::find_if(products, [&](const mpz_class &p) { return p % big(moduli[i]) == 0; });
      const auto leaf = static_cast<size_t>(owner - products.begin());
      const mpz_class x = round % 2 == 0 ? xs[leaf] : -xs[leaf],
                      sum = integer_of({&values[leaf * plan.limbs], plan.limbs});
      REQUIRE(given[i] == mpz_fdiv_ui(x.get_mpz_t(), moduli[i]));
      REQUIRE((sum < *owner << 94 && (sum - x * big(weights[i]) * (*owner / big(moduli[i]))) % big(moduli[i]) == 0));
    }
  }
}

} // namespace

TEST_CASE("rows of every length, with the largest d that the kernels take") {
  Random random;
  for (const char *text : extreme_rows) {
    const Moduli all = Basis::from_table(text).moduli();
    const gentle::Prefix rows = gentle::find_rows(words_at(all.data()), all.size());
    REQUIRE(rows.moduli() == all.size());
    REQUIRE(gentle::delta_of(words_at(all.data()), rows.shape) > rows.shape.largest_delta() / 10 * 9);
    for (const size_t count : {size_t{1}, size_t{2}, rows.rows})
      check_basis(random, Basis(Span<const uint64_t>(all.data(), count * rows.shape.moduli)));
  }
}

TEST_CASE("each number of rows that are reduced side by side") {
  Random random;
  for (const char *text : extreme_rows) {
    const Moduli all = Basis::from_table(text).moduli();
    const gentle::Prefix rows = gentle::find_rows(words_at(all.data()), all.size());
    for (size_t count = 1; count <= lesser(rows.rows, 12 / rows.shape.digits); ++count) {
      const Basis basis(Span<const uint64_t>(all.data(), count * rows.shape.moduli));
      const Integers xs = random_values(random, basis, 1);
      const std::unique_ptr<const Reducer> reducer(gentle::batch_reducer.make(basis.get()->view()));
      const IntegerView view{mpz_limbs_read(xs[0].get_mpz_t()), mpz_size(xs[0].get_mpz_t()), xs[0] < 0};
      Buffer residues(basis.count()), scratch(reducer->scratch_words(1));
      reducer->reduce(residues.data(), 1, &view, 1, scratch.data());
      for (size_t i = 0; i < basis.count(); ++i)
        REQUIRE(residues.data()[i] == mpz_fdiv_ui(xs[0].get_mpz_t(), all[i]));
    }
  }
}

TEST_CASE("every number of rows" * doctest::test_suite("long")) {
  Random random;
  for (const unsigned bits : {25, 31, 50})
    for (size_t capacity = 1; capacity < 19000; capacity += capacity < 2500 ? 150 : capacity / 2) {
      const Basis basis = Basis::gentle(capacity, bits);
      check_basis(random, basis);
      CHECK((capacity < 2000 || tier() == "portable" || plans(basis, "a batch gentle")));
    }
}

TEST_CASE("digits that are all ones or all halves, through many segments") {
  for (const char *text : extreme_rows) {
    const Basis basis = Basis::from_table(text);
    const size_t bits = gentle::find_rows(words_at(basis.moduli().data()), basis.count()).shape.digit_bits;
    const mpz_class ones = power_of_two(800 * bits) - 1, units = ones / (power_of_two(bits) - 1);
    check_conversions(basis, {ones, -ones, units << (bits - 1), ones - (units << (bits - 1)), 0});
  }
}

TEST_CASE("a row past the limit, or an even one, takes the other kernels") {
  Random random;
  for (const char *text : {beyond_limit_rows, even_rows}) {
    const Basis basis = Basis::from_table(text);
    CHECK(gentle::find_rows(words_at(basis.moduli().data()), basis.count()).moduli() < basis.count());
    check_basis(random, basis);
  }
}

TEST_CASE("gentle leaves, full, short, empty and beside others") {
  Random random;
  for (const char *text : extreme_rows)
    for (size_t depth = 1; depth <= 5; depth += 2)
      check_leaves(random, Basis::from_table(text).moduli(), depth);
  for (const size_t rows : {17, 33})
    check_leaves(random, Basis::gentle(192 * rows - 1, 50).moduli(), 9);
  for (const unsigned bits : {25, 31, 50})
    for (const size_t depth : {1, 2, 5}) {
      Moduli moduli = Basis::gentle(random.between(2000, 6000), bits).moduli();
      check_leaves(random, moduli, depth);
      const Moduli primes = Basis::primes(1000, 64).moduli();
      moduli.insert(moduli.end(), primes.begin(), primes.end());
      check_leaves(random, moduli, depth);
    }
}

TEST_CASE("trees over gentle leaves, within the tables and past them" * doctest::test_suite("long")) {
  Random random;
  for (const size_t capacity : {40'000, 80'000, 150'000}) {
    const Basis basis = Basis::gentle(capacity, 50, Options().threads(capacity == 80'000 ? 2 : 1));
    CHECK((tier() == "portable" || plans(basis, "gentle leaves")));
    Integers xs = random_values(random, basis, 6);
    xs.insert(xs.end(), {-1, basis.product() / 2, basis.product() / 2 + 1, basis.product() * 3});
    check_conversions(basis, xs);
  }
}

TEST_CASE("gentle tables obey the budget, and their allocations may fail") {
  for (const size_t capacity : {3000, 30'000}) {
    const Moduli moduli = Basis::gentle(capacity, 50).moduli();
    for (size_t budget = 20 * capacity; budget > 8 * capacity; budget -= budget / 3) {
      const size_t before = bytes_without_scratch();
      const Basis basis(moduli, Options().memory_budget(budget));
      check_conversions(basis, {-1, basis.product() / 3, 7});
      CHECK(bytes_without_scratch() - before <= basis.bytes());
      CHECK(basis.bytes() <= budget);
    }
    Integers xs(3, -12345), back(3);
    Moduli rows(3 * moduli.size());
    const size_t before = bytes_without_scratch();
    sunzi_basis *basis = nullptr;
    fail_each_allocation([&] { return sunzi_basis_create_gentle(&basis, capacity, 50, nullptr); },
                         [&] { REQUIRE(basis == nullptr); });
    fail_each_allocation([&] { return sunzi_reduce_batch(rows.data(), 3, xs[0].get_mpz_t(), 3, basis); }, [] {});
    fail_each_allocation([&] { return sunzi_reconstruct(back[0].get_mpz_t(), rows.data(), SUNZI_SIGNED, basis); },
                         [] {});
    fail_each_allocation(
        [&] { return sunzi_reconstruct_batch(back[0].get_mpz_t(), rows.data(), 3, 3, SUNZI_SIGNED, basis); }, [] {});
    CHECK(back == xs);
    sunzi_basis_destroy(basis);
    CHECK(bytes_without_scratch() == before);
  }
}

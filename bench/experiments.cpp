// Fukaya and Idogawa's three experiments, each beside the same job in plain mpq arithmetic.
#include "bench/harness.hpp"
#include "examples/frobenius.hpp"
#include "examples/inner_product.hpp"

namespace sunzi::bench {
namespace {

using Rationals = std::vector<mpq_class>;

// Where the plain way would take minutes it is left out, and `check` stands in for it.
template <class Modular, class Plain, class Check>
void compare(benchmark::State &state, Modular modular, bool affordable, Plain plain, Check check) {
  decltype(modular()) ours, theirs;
  std::vector<tools::Entrant> entrants{{"sunzi", [&] { ours = modular(); }, [&] { return check(ours); }}};
  if (affordable)
    entrants.push_back({"mpq", [&] { theirs = plain(); }, [&] { return theirs == ours; }});
  race(state, entrants, 1);
}

template <class Field> Field gaussian_determinant(std::vector<Field> a, size_t n) {
  Field det = 1;
  for (size_t k = 0; k < n && det != 0; ++k) {
    for (size_t i = k + 1; i < n && a[k * n + k] == 0; ++i)
      for (size_t j = k; j < n; ++j)
        a[k * n + j] = a[k * n + j] + a[i * n + j];
    det = det * a[k * n + k];
    for (size_t i = k + 1; i < n && det != 0; ++i) {
      const Field factor = a[i * n + k] / a[k * n + k];
      for (size_t j = k + 1; j < n; ++j)
        a[i * n + j] = a[i * n + j] - factor * a[k * n + j];
    }
  }
  return det;
}

// NOLINTBEGIN(bugprone-unchecked-optional-access): value() throws
std::vector<examples::Residue> checking_residues(const Rationals &qs) {
  examples::Residue::prime = (uint64_t{1} << 61) - 1;
  return examples::residues_of(qs).value();
}
// NOLINTEND(bugprone-unchecked-optional-access)

bool is_determinant(const mpq_class &det, const Rationals &a, size_t n) {
  return checking_residues({det})[0] == gaussian_determinant(checking_residues(a), n);
}

Rationals draw(size_t count, unsigned seed = 0) {
  gmp_randclass random(gmp_randinit_default);
  random.seed(seed);
  return examples::random_rationals(count, random);
}

void inner_product(benchmark::State &state) {
  const auto n = static_cast<size_t>(state.range(0));
  const Rationals xs = draw(n), ys = draw(n, 1);
  const mpq_class expected = examples::plain_inner_product(xs, ys);
  compare(
      state, [&] { return examples::inner_product(xs, ys); }, true,
      [&] { return examples::plain_inner_product(xs, ys); }, [&](const mpq_class &found) { return found == expected; });
}

void frobenius(benchmark::State &state) {
  const auto n = static_cast<size_t>(state.range(0));
  const Rationals a = draw(n * n);
  compare(
      state, [&] { return examples::frobenius_factors(a, n); }, n <= 20,
      [&] { return examples::invariant_factors(a, n); },
      [&](const examples::Factors &found) {
        return found.size() == 1 &&
               checking_residues(found[0]) == examples::invariant_factors(checking_residues(a), n)[0];
      });
}

void determinant(benchmark::State &state) {
  const auto n = static_cast<size_t>(state.range(0));
  const Rationals a = draw(n * n);
  compare(
      state, [&] { return matrix_det(MatrixView<const mpq_class>(a, n, n)); }, n <= 60,
      [&] { return gaussian_determinant(a, n); }, [&](const mpq_class &found) { return is_determinant(found, a, n); });
}

SUNZI_RACE(inner_product, "length")->ArgsProduct({{128, 512, 4096}});
SUNZI_RACE(frobenius, "order")->ArgsProduct({{3, 5, 10, 15, 20, 40}});
SUNZI_RACE(determinant, "order")->ArgsProduct({{3, 5, 10, 20, 40, 60, 140}});

} // namespace
} // namespace sunzi::bench

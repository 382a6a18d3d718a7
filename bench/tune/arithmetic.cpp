// Where the arithmetic around the conversions leaves GMP, or a simpler algorithm, for one that rests on our kernels.
#include "applications/determinant/methods.hpp"
#include "bench/operands.hpp"
#include "bench/tune/contest.hpp"
#include "costs/crossovers.hpp"
#include "kernels/matrix/kernels.hpp"
#include "kernels/radix/decimal.hpp"
#include "kernels/rational/euclid.hpp"
#include "kernels/rational/fractions.hpp"
#include "kernels/solve/solve.hpp"

#include <algorithm>

namespace sunzi::bench {
namespace {

constexpr sunzi_options options;

mpz_class random_integer(size_t limbs) { return as_integer(random_limbs(limbs)); }

// run(r) has to set r to `expected`.
template <class Run> tools::Entrant giving(const mpz_class &expected, const Run &run) {
  const auto r = std::make_shared<mpz_class>();
  return {"sunzi", [r, run = run]() mutable { run(r->get_mpz_t()); }, [=] { return *r == expected; }};
}

tools::Entrant multiplying(size_t n) {
  const mpz_class a = random_integer(n), b = random_integer(n);
  return giving(a * b, [=](mpz_ptr r) { set_product(r, a.get_mpz_t(), b.get_mpz_t(), options); });
}

tools::Entrant dividing(size_t n) {
  const mpz_class x = random_integer(2 * n);
  const auto m = std::make_shared<mpz_class>(random_integer(n));
  return giving(x % *m, [x, m, fixed = std::make_shared<FixedModulus>(m->get_mpz_t(), options)](mpz_ptr r) {
    fixed->reduce(r, x.get_mpz_t());
  });
}

// The fraction's numerator takes n limbs off a modulus of 2n.
tools::Entrant finding_fraction(size_t n) {
  mpz_class m = random_integer(2 * n) | 1, bound = sqrt(m / 2), den = mpz_class(1) << (64 * n - 2), u;
  mpz_invert(u.get_mpz_t(), den.get_mpz_t(), m.get_mpz_t());
  u = u * (random_integer(n) / 8 | 1) % m;
  return giving(den, [=](mpz_ptr r) {
    rational::Fraction f;
    find_vector(f, u.get_mpz_t(), m.get_mpz_t(), {bound.get_mpz_t(), bound.get_mpz_t()}, options);
    mpz_swap(r, f.den);
  });
}

tools::Entrant finding_gcd(size_t n) {
  const mpz_class a = random_integer(n), b = random_integer(n);
  return giving(gcd(a, b), [=](mpz_ptr r) { rational::set_gcd(r, a.get_mpz_t(), b.get_mpz_t(), options); });
}

tools::Entrant writing(size_t n) {
  const mpz_class x = random_integer(n);
  const auto text = std::make_shared<std::string>(20 * n + 2, 0);
  return {"sunzi", [=] { radix::to_decimal(text->data(), magnitude(x.get_mpz_t()), options); },
          [=] { return text->starts_with(x.get_str()); }};
}

// An integer and its residues modulo n words, in one direction or the other. GMP divides by a narrow word
// faster than by a full one, so the remainders take both.
tools::Entrant on_congruences(size_t n, bool solving) {
  std::vector<mpz_class> moduli(n), residues;
  for (size_t i = 0; i < n; ++i)
    mpz_nextprime(moduli[i].get_mpz_t(), mpz_class(random_integer(1) >> (solving || i % 2 == 0 ? 14 : 0)).get_mpz_t());
  const mpz_class x = random_integer(n) >> (solving ? 15 * n : 0);
  std::ranges::transform(moduli, std::back_inserter(residues), [&](const mpz_class &m) { return mpz_class(x % m); });
  return giving(solving ? x : residues[0], [=](mpz_ptr r) mutable {
    if (solving)
      return solve(r, nullptr, residues[0].get_mpz_t(), moduli[0].get_mpz_t(), moduli.size(), SUNZI_UNSIGNED, options);
    remainders(residues[0].get_mpz_t(), x.get_mpz_t(), moduli[0].get_mpz_t(), moduli.size(), options);
    mpz_set(r, residues[0].get_mpz_t());
  });
}

// A triangular matrix of short entries takes as long as any, and shows its determinant.
tools::Entrant finding_determinant(size_t n) {
  const auto a = std::make_shared<matrix::OwnedMatrix>(n, n);
  const mpz_class entry = random_integer(1) >> 56;
  mpz_class expected;
  mpz_pow_ui(expected.get_mpz_t(), entry.get_mpz_t(), n);
  a->output().for_each([&](mpz_ptr x, size_t i, size_t j) { mpz_mul_ui(x, entry.get_mpz_t(), i <= j ? 1 : 0); });
  const applications::ScaledMatrix whole{{n, matrix::sizes_of(a->input()), mpz_sizeinbase(expected.get_mpz_t(), 2)},
                                         [a](size_t k) { return a->input()[k]; },
                                         nullptr};
  return giving(expected, [whole](mpz_ptr r) { mpz_set(r, scaled_determinant(whole, {}, 0, options)); });
}

} // namespace

void tune_arithmetic() {
  tune_limit(SUNZI_FIELD(most_gmp_product_limbs), {16, 600}, multiplying);
  tune_limit(SUNZI_FIELD(most_gmp_divisor_limbs), {costs::least_transformed_quotient_limbs, 2000}, dividing);
  tune_limit(SUNZI_FIELD(most_lehmer_limbs), {16, 200}, finding_fraction);
  tune_limit(SUNZI_FIELD(most_gmp_gcd_limbs), {100, 3000}, finding_gcd);
  tune_limit(SUNZI_FIELD(most_gmp_written_limbs), {costs::most_split_leaf_words, 10000}, writing);
  tune_limit(SUNZI_FIELD(most_merged_limbs), {8, 600}, [](size_t n) { return on_congruences(n, true); });
  tune_limit(SUNZI_FIELD(most_divided_limbs), {8, 600}, [](size_t n) { return on_congruences(n, false); });
  if (SUNZI_ACTIVE(matrix_kernels).half_words != nullptr)
    tune_limit(SUNZI_FIELD(most_whole_word_order), {64, 200}, finding_determinant);
}

} // namespace sunzi::bench

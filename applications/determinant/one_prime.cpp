// What a single prime shows. A determinant that is 0 modulo it is likely to be 0, and a kernel vector of short
// fractions can be read off the residues. Such a vector often exists on one side alone, where a row or a column was
// repeated.
#include "applications/determinant/methods.hpp"
#include "kernels/matrix/product.hpp"
#include "kernels/matrix/short_integers.hpp"
#include "kernels/rational/vectors.hpp"
#include "support/primes.hpp"

namespace sunzi::applications {
namespace {

class OnePrime {
public:
  explicit OnePrime(matrix::Input a) : a_(a), n_(a.rows), residues_(a.count()) {
    if (sizes_of(a).most_bits > matrix::entry_bits)
      a.for_each([&](mpz_srcptr x, size_t i, size_t j) { at(i, j) = residue_of(x, prime_); });
    else
      a.for_each([&](mpz_srcptr x, size_t i, size_t j) { at(i, j) = static_cast<Word>(matrix::signed_word(x)); });
  }

  Image image() {
    Scratch scratch(kernels_.determinant_scratch_words(n_));
    return {prime_, kernels_.determinant(residues_.data(), n_, prime_, scratch.data())};
  }

  void transpose() {
    for (size_t i = 0; i < n_; ++i)
      for (size_t j = 0; j < i; ++j)
        std::swap(at(i, j), at(j, i));
    is_transposed_ = !is_transposed_;
  }

  // Whether the first dependent row is a short combination of those above it, in the integers.
  bool shows_dependent_row(const sunzi_options &options) {
    Buffer factors(kernels_.factors_words(n_));
    Scratch scratch(matrix::factor_scratch_words(n_));
    const size_t row = kernels_.factor(factors.data(), residues_.data(), n_, prime_, scratch.data()).independent_rows;
    if (row == n_)
      return false;
    std::vector<Word> x(&at(row, 0), &at(row, 0) + n_);
    kernels_.solve(x.data(), factors.data(), n_, row, prime_, scratch.data());
    std::vector<size_t> rows{row};
    std::vector<Integer> residues;
    residues.emplace_back(prime_ - 1);
    for (size_t i = 0; i < row; ++i)
      if (x[i] != 0) {
        rows.push_back(i);
        residues.emplace_back(x[i]);
      }
    const std::vector<Integer> y = short_multiple(residues, AsMpz(prime_), (kernels_.modulus_bits - 2) / 2, options);
    return !y.empty() && is_in_kernel(y, rows);
  }

private:
  Word &at(size_t i, size_t j) { return residues_.data()[i * n_ + j]; }

  [[nodiscard]] bool is_in_kernel(const std::vector<Integer> &y, const std::vector<size_t> &rows) const {
    Integer sum;
    for (size_t j = 0; j < n_ && mpz_size(sum) == 0; ++j)
      for (size_t k = 0; k < rows.size(); ++k)
        mpz_addmul(sum, y[k], is_transposed_ ? a_.at(j, rows[k]) : a_.at(rows[k], j));
    return mpz_size(sum) == 0;
  }

  const matrix::Kernels &kernels_ = word_kernels();
  const Word prime_ = DescendingPrimes(kernels_.modulus_bits).next();
  matrix::Input a_;
  size_t n_;
  Buffer residues_;
  bool is_transposed_ = false;
};

} // namespace

std::vector<Integer> short_multiple(const std::vector<Integer> &xs, mpz_srcptr m, size_t bits,
                                    const sunzi_options &options) {
  Integer bound, den(1);
  mpz_setbit(bound, bits);
  std::vector<rational::Fraction> fractions(xs.size());
  if (rational::VectorReconstruction(m, options).within(fractions, xs[0], {bound, bound}) != xs.size())
    return {};
  for (const rational::Fraction &f : fractions)
    if (mpz_lcm(den, den, f.den); mpz_cmp(den, bound) > 0)
      return {};
  std::vector<Integer> ys(xs.size());
  for (size_t k = 0; k < xs.size(); ++k) {
    mpz_divexact(ys[k], den, fractions[k].den);
    mpz_mul(ys[k], ys[k], fractions[k].num);
  }
  return ys;
}

Findings probe(matrix::Input a, const sunzi_options &options) {
  OnePrime residues(a);
  Findings known{.images = {residues.image()}};
  for (size_t side = 0; side < 2 && known.images[0].residue == 0; ++side, residues.transpose()) {
    options.report_progress(0, 1);
    if (residues.shows_dependent_row(options))
      return {Integer(), {}};
  }
  return known;
}

} // namespace sunzi::applications

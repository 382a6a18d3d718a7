// A step reads the factors and the residues of the matrix once, and threads share the primes.
#include "applications/determinant/lifting.hpp"

#include "kernels/matrix/product.hpp"

namespace sunzi::applications {

Lifting::Lifting(matrix::Input a, std::vector<Word> primes, const PlannedBasis &residual_basis, const LiftingPlan &plan,
                 const sunzi_options &options)
    : a_(a), n_(a.rows), factors_words_(kernels_.factors_words(n_)), residual_source_(plan.residual),
      team_(primes.size() * a.count() < costs::least_shared_row_products ? 1 : options.threads),
      basis_(std::move(primes), options), residual_basis_(residual_basis),
      factors_(basis_.moduli().size() * factors_words_), factorings_(basis_.moduli().size()) {
  factor(options);
}

void Lifting::factor(const sunzi_options &options) {
  const std::span primes = basis_.moduli();
  const size_t stride = matrix::padded_row_words(a_.count());
  Buffer entries(primes.size() * stride);
  matrix::reduce({entries.data(), stride}, a_, basis_);
  for (size_t first = 0; first < primes.size(); first += team_.threads()) {
    options.report_progress(0, 1);
    team_.for_each(lesser(team_.threads(), primes.size() - first), [&](size_t k) {
      const size_t i = first + k;
      Scratch scratch(matrix::factor_scratch_words(n_));
      factorings_[i] = kernels_.factor(factors_.data() + i * factors_words_, entries.data() + i * stride, n_, primes[i],
                                       scratch.data());
    });
  }
}

std::vector<Image> Lifting::images() const {
  std::vector<Image> all(factorings_.size());
  for (size_t i = 0; i < all.size(); ++i)
    all[i] = {basis_.moduli()[i], factorings_[i].determinant};
  return all;
}

std::optional<size_t> Lifting::independent_rows() const {
  const auto [least, most] = std::ranges::minmax(factorings_, {}, &matrix::Factoring::independent_rows);
  return least.independent_rows == most.independent_rows ? std::optional(least.independent_rows) : std::nullopt;
}

void Lifting::reduce(std::vector<Word> &rows, const std::vector<Integer> &xs, const PlannedBasis &basis) const {
  matrix::reduce({rows.data(), n_}, {xs[0], 1, n_, n_}, basis);
}

void Lifting::start(const std::function<mpz_srcptr(size_t)> &b) {
  const std::span moduli = residual_basis_.moduli();
  if (residual_source_ != Residual::entries)
    residues_ = ResidueMatrix::make(a_, residual_basis_, residual_source_ == Residual::sparse_residues, team_);
  for (const Word q : moduli)
    radix_inverses_.push_back(inverse_mod(residue_of(radix(), q), q));
  residual_.resize(n_);
  digits_.resize(n_);
  residual_rows_.resize(moduli.size() * n_);
  rows_.resize(greater(moduli.size(), factorings_.size()) * n_);
  for (size_t j = 0; j < n_; ++j)
    mpz_set(residual_[j], b(j));
  reduce(residual_rows_, residual_, residual_basis_);
}

// Leaves x A in the rows, modulo the residual's primes. The old residual's integers are free by now.
void Lifting::multiply_digits() {
  if (residues_) {
    reduce(rows_, digits_, residual_basis_);
    return team_.for_each(radix_inverses_.size(), [&](size_t i) { residues_->multiply(&rows_[i * n_], i); });
  }
  sunzi_options options = basis_.options();
  options.memory_budget_bytes = 8 * factorings_.size() * factors_words_;
  matrix::multiply({residual_[0], 1, n_, n_}, {digits_[0], 1, n_, n_}, a_, options);
  reduce(rows_, residual_, residual_basis_);
}

bool Lifting::step() {
  std::atomic<bool> is_consistent = true;
  reduce(rows_, residual_, basis_);
  team_.for_each(factorings_.size(), [&](size_t i) {
    Scratch scratch(2 * matrix::padded_row_words(n_));
    if (!kernels_.solve(&rows_[i * n_], factors_.data() + i * factors_words_, n_, factorings_[i].independent_rows,
                        basis_.moduli()[i], scratch.data()))
      is_consistent = false;
  });
  if (!is_consistent)
    return false;
  reconstruct_integers(digits_[0], WordRows{rows_.data(), n_}, n_, SUNZI_SIGNED, basis_);

  multiply_digits();
  for (size_t i = 0; i < radix_inverses_.size(); ++i) {
    const Word q = residual_basis_.moduli()[i], inverse = radix_inverses_[i];
    const Divisor divisor = make_divisor(q);
    const Word *product = &rows_[i * n_];
    Word *r = &residual_rows_[i * n_];
    for (size_t j = 0, n = n_; j < n; ++j)
      r[j] = product_mod(r[j] + q - product[j], inverse, divisor);
  }
  reconstruct_integers(residual_[0], WordRows{residual_rows_.data(), n_}, n_, SUNZI_SIGNED, residual_basis_);
  return true;
}

bool Lifting::is_solved() const {
  return std::ranges::all_of(residual_rows_, [](Word residue) { return residue == 0; });
}

} // namespace sunzi::applications

// The black box is an elimination modulo a prime. The builder is stepped, a group of primes at a time, so that long
// entries go through a batch reduction.
#include "cra/determinant.hpp"

#include "cra/builder.hpp"
#include "kernels/basis/runs.hpp"
#include "kernels/matrix/bounds.hpp"
#include "kernels/matrix/kernels.hpp"

namespace sunzi::cra {
namespace {

using matrix::Input;

constexpr size_t most_fraction_free_order = 8, least_half_word_order = 128;
// Beyond this, half-word primes would grow scarce.
constexpr uint64_t most_half_word_bound = uint64_t{1} << 20;
// A thread's work between two reports, in products.
constexpr size_t round_products = size_t{1} << 20;

// Bareiss, "Sylvester's identity and multistep integer-preserving Gaussian elimination".
Integer fraction_free(Input a, const sunzi_options &options) {
  const size_t n = a.rows;
  Integer pivot, term;
  mpz_set_ui(pivot, 1);
  if (n == 0)
    return pivot;
  matrix::OwnedMatrix copy(n, n);
  const matrix::Output m = copy.output();
  a.for_each([&](mpz_srcptr x, size_t i, size_t j) { mpz_set(m.at(i, j), x); });
  for (size_t k = 0; k < n; ++k) {
    size_t row = k;
    while (row < n && mpz_sgn(m.at(row, k)) == 0)
      ++row;
    if (row == n)
      return {};
    for (size_t j = k; row != k && j < n; ++j) {
      mpz_swap(m.at(row, j), m.at(k, j));
      mpz_neg(m.at(row, j), m.at(row, j));
    }
    for (size_t i = k + 1; i < n; ++i)
      for (size_t j = k + 1; j < n; ++j) {
        set_product(m.at(i, j), m.at(i, j), m.at(k, k), options);
        set_product(term, m.at(i, k), m.at(k, j), options);
        mpz_sub(term, m.at(i, j), term);
        mpz_divexact(m.at(i, j), term, pivot);
      }
    mpz_swap(pivot, m.at(k, k));
  }
  return pivot;
}

class DeterminantLoop {
public:
  DeterminantLoop(Input a, size_t entry_bits, const Goal &goal, const sunzi_options &options)
      : a_(a), n_(a.rows), builder_(goal, options), team_(options.threads),
        kernels_(kernels_for(a.rows, goal.num_bits)), short_(entry_bits <= matrix::entry_bits),
        stride_(short_ ? 0 : matrix::padded_row_words(a.count())),
        round_(team_.threads() *
               (goal.termination == SUNZI_AT_BOUND ? greater(round_products / n_ / a.count(), 1) : 1)),
        group_(short_ ? round_ : group_size(entry_bits, goal.num_bits)),
        entries_(short_ ? a.count() : group_ * stride_) {
    builder_.supply().set_modulus_bits(modulus_bits());
    if (short_)
      a.for_each([this](mpz_srcptr x, size_t i, size_t j) {
        entries_.data()[i * n_ + j] = mpz_sgn(x) < 0 ? -mpz_getlimbn(x, 0) : mpz_getlimbn(x, 0);
      });
  }

  Integer run() {
    while (!builder_.is_done())
      run_group();
    Integer det;
    mpz_set(det, builder_.result().integers[0]);
    return det;
  }

private:
  static const matrix::Kernels &kernels_for(size_t n, uint64_t bound_bits) {
    const matrix::TierKernels &all = SUNZI_ACTIVE(matrix_kernels);
    return all.half_words != nullptr && n >= least_half_word_order && bound_bits <= most_half_word_bound
               ? *all.half_words
               : all.words;
  }

  // A little short of the most, which makes reductions four times as rare.
  [[nodiscard]] unsigned modulus_bits() const { return kernels_.modulus_bits * 24 / 25; }

  // A basis as long as an entry is the cheapest to reduce by, unless it is too short to fill its kernels.
  [[nodiscard]] size_t group_size(size_t entry_bits, uint64_t bound_bits) const {
    const size_t wanted = lesser(greater(entry_bits, 2000), bound_bits) / modulus_bits() + 1;
    const size_t affordable = builder_.options().memory_budget_bytes / 8 / stride_;
    return greater(lesser(round_up(wanted, team_.threads()), affordable), 1);
  }

  void run_group() {
    std::vector<uint64_t> primes;
    while (primes.size() < group_ && (primes.empty() || primes.back() != 0))
      primes.push_back(builder_.next());
    std::erase(primes, 0);
    if (!short_) {
      const PlannedBasis basis(primes, active_tier(), thresholds_of(active_tier()).conversions, builder_.options());
      reduce_runs(entries_.data(), stride_, a_.count(), basis, [this](size_t k) { return view_of(a_[k]); });
    }
    std::vector<uint64_t> images(primes.size());
    for (size_t first = 0; first < primes.size() && !builder_.is_done(); first += round_) {
      const size_t count = lesser(round_, primes.size() - first);
      team_.for_each(count, [&](size_t k) {
        Scratch scratch(kernels_.determinant_scratch_words(n_));
        images[first + k] =
            kernels_.determinant(entries_.data() + (first + k) * stride_, n_, primes[first + k], scratch.data());
      });
      for (size_t k = first; k < first + count && !builder_.is_done(); ++k)
        builder_.put(SUNZI_IMAGE_GOOD, primes[k], &images[k], 0);
      builder_.report_progress();
    }
  }

  Input a_;
  size_t n_;
  Builder builder_;
  Team team_;
  const matrix::Kernels &kernels_;
  bool short_; // then all primes share one copy of the entries
  size_t stride_, round_, group_;
  Buffer entries_;
};

// The lcm of the denominators of each row, or of each column.
std::vector<Integer> common_denominators(matrix::View<mpq_srcptr> a, bool of_rows) {
  std::vector<Integer> lcms(a.rows);
  for (Integer &lcm : lcms)
    mpz_set_ui(lcm, 1);
  a.for_each([&](mpq_srcptr q, size_t i, size_t j) {
    mpz_ptr lcm = lcms[of_rows ? i : j];
    if (mpq_sgn(q) != 0)
      mpz_lcm(lcm, lcm, mpq_denref(q));
  });
  return lcms;
}

size_t total_bits(const std::vector<Integer> &xs) {
  size_t bits = 0;
  for (const Integer &x : xs)
    bits += bit_count(x);
  return bits;
}

} // namespace

Integer determinant(Input a, uint64_t certainty, const sunzi_options &options) {
  const size_t entry_bits = matrix::sizes_of(a).most_bits;
  if (a.rows <= most_fraction_free_order)
    return fraction_free(a, options);
  Goal goal{
      .length = 1, .rational = false, .num_bits = matrix::determinant_bits(a), .den_bits = 1, .certainty = certainty};
  if (goal.num_bits == 0)
    return {};
  // A look after every prime costs about the bound's length.
  if (certainty != 0)
    goal.termination = a.count() >= goal.num_bits / a.rows ? SUNZI_EARLIEST : SUNZI_AMORTISED;
  return DeterminantLoop(a, entry_bits, goal, options).run();
}

// Clearing the denominators takes half the primes that a rational reconstruction would, and leaves none bad.
rational::Fraction determinant(matrix::View<mpq_srcptr> a, uint64_t certainty, const sunzi_options &options) {
  rational::Fraction det;
  mpz_set_ui(det.num, 1);
  mpz_set_ui(det.den, 1);
  if (a.rows == 0)
    return det;
  std::vector<Integer> lcms = common_denominators(a, true), of_columns = common_denominators(a, false);
  const bool by_rows = total_bits(lcms) <= total_bits(of_columns);
  if (!by_rows)
    lcms.swap(of_columns);
  matrix::OwnedMatrix cleared(a.rows, a.rows);
  a.for_each([&](mpq_srcptr q, size_t i, size_t j) {
    mpz_ptr x = cleared.output().at(i, j);
    if (mpq_sgn(q) != 0) {
      mpz_divexact(x, lcms[by_rows ? i : j], mpq_denref(q));
      set_product(x, x, mpq_numref(q), options);
    }
  });
  det.num = determinant(cleared.input(), certainty, options);
  for (size_t step = 1; step < a.rows; step *= 2)
    for (size_t i = 0; i + step < a.rows; i += 2 * step)
      set_product(lcms[i], lcms[i], lcms[i + step], options);
  det.den = std::move(lcms[0]);
  Integer common;
  cancel(det, common, options);
  return det;
}

} // namespace sunzi::cra

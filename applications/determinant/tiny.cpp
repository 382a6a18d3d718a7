// Up to order 4, the determinant of short entries is a formula in the minors of two rows: on words where it surely fits
// two, and otherwise on a few limbs.
#include "applications/determinant/determinant.hpp"
#include "costs/crossovers.hpp"
#include "kernels/matrix/short_integers.hpp"

namespace sunzi::applications {
namespace {

using matrix::Short, matrix::ShortSum;

// A determinant has n! terms, and n! is at most 2^(2n - 2) for these orders.
template <class Signed> constexpr size_t most_word_bits(size_t n) { return (8 * sizeof(Signed) - 1 - (2 * n - 2)) / n; }

// Calls term(i, j, k, l, negated) for each pair of columns i < j. The others are k, and for an order of 4, l.
template <size_t N, class Term> SUNZI_INLINE void for_each_pair(const Term &term) {
  if constexpr (N == 3) {
    term(0, 1, 2, 0, false), term(0, 2, 1, 0, true), term(1, 2, 0, 0, false);
  } else {
    term(0, 1, 2, 3, false), term(0, 2, 1, 3, true), term(0, 3, 1, 2, false);
    term(1, 2, 0, 3, false), term(1, 3, 0, 2, true), term(2, 3, 0, 1, false);
  }
}

template <size_t N, class Signed> SUNZI_INLINE void expand_words(mpz_ptr det, const matrix::Input &a) {
  int64_t x[N][N];
  SUNZI_UNROLL for (size_t k = 0; k < N * N; ++k) x[k / N][k % N] = matrix::signed_word(a.at(k / N, k % N));
  // For an order of 4, a minor fits a word.
  static_assert(2 * most_word_bits<int128>(4) + 1 <= 63);
  using Minor = std::conditional_t<N == 4, int64_t, Signed>;
  const auto minor = [&](size_t row, size_t i, size_t j) {
    return Minor{x[row][i]} * x[row + 1][j] - Minor{x[row][j]} * x[row + 1][i];
  };
  Signed sum = 0;
  if constexpr (N == 2)
    sum = minor(0, 0, 1);
  else
    for_each_pair<N>([&](size_t i, size_t j, size_t k, size_t l, bool negated) __attribute__((always_inline)) {
      Signed term = minor(0, i, j);
      if constexpr (N == 3)
        term *= x[2][k];
      else
        term *= minor(2, k, l);
      sum += negated ? -term : term;
    });
  assign_signed(det, sum);
}

// The minor with the top corners p and q, and the bottom ones r and s.
template <size_t M, size_t L>
[[gnu::noinline]] Short<M> minor_of(const Short<L> &p, const Short<L> &q, const Short<L> &r, const Short<L> &s) {
  ShortSum<L, L> sum;
  sum.add(p, s);
  sum.add(q, r, true);
  return sum.template total<M>();
}

template <size_t A, size_t B>
[[gnu::noinline]] void add_term(ShortSum<A, B> &sum, const Short<A> &a, const Short<B> &b, bool negated) {
  sum.add(a, b, negated);
}

// An entry has L limbs, and a minor of two rows M.
template <size_t N, size_t L, size_t M> [[gnu::noinline]] void expand_limbs(mpz_ptr det, const matrix::Input &a) {
  Short<L> x[N][N];
  for (size_t k = 0; k < N * N; ++k)
    x[k / N][k % N] = Short<L>::of(a.at(k / N, k % N));
  const auto minor = [&](size_t row, size_t i, size_t j) {
    return minor_of<M>(x[row][i], x[row][j], x[row + 1][i], x[row + 1][j]);
  };
  if constexpr (N == 2) {
    minor(0, 0, 1).write(det);
  } else {
    ShortSum<M, N == 3 ? L : M> sum;
    for_each_pair<N>([&](size_t i, size_t j, size_t k, size_t l, bool negated) {
      if constexpr (N == 3)
        add_term(sum, minor(0, i, j), x[2][k], negated);
      else
        add_term(sum, minor(0, i, j), minor(2, k, l), negated);
    });
    sum.total().write(det);
  }
}

template <size_t N>
[[gnu::noinline]] bool try_limbs(mpz_ptr det, const matrix::Input &a, const sunzi_options &options) {
  size_t limbs = 1;
  SUNZI_UNROLL for (size_t k = 0; k < N * N; ++k) limbs = greater(limbs, mpz_size(a.at(k / N, k % N)));
  if (limbs > costs::most_tiny_entry_limbs)
    return false;
  // A minor has twice the bits of an entry, and one more.
  Word top = 0;
  SUNZI_UNROLL for (size_t k = 0; N > 2 && k < N * N; ++k) top |= mpz_getlimbn(a.at(k / N, k % N), mp_size(limbs - 1));
  options.report_progress(1, 1);
  with_constant<1, costs::most_tiny_entry_limbs>(limbs, [&]<size_t L> {
    if constexpr (N > 2)
      if (top >> 63 == 0)
        return expand_limbs<N, L, 2 * L>(det, a);
    expand_limbs<N, L, 2 * L + 1>(det, a);
  });
  return true;
}

template <size_t N>
[[gnu::noinline]] bool try_order(mpz_ptr det, const matrix::Input &a, const sunzi_options &options) {
  Word sizes = 0, limbs = 0;
  SUNZI_UNROLL for (size_t k = 0; k < N * N; ++k) {
    sizes |= mpz_size(a.at(k / N, k % N));
    limbs |= matrix::low_limb(a.at(k / N, k % N));
  }
  if (sizes > 1 || limbs >> most_word_bits<int128>(N) != 0)
    return try_limbs<N>(det, a, options);
  options.report_progress(1, 1);
  limbs >> most_word_bits<int64_t>(N) == 0 ? expand_words<N, int64_t>(det, a) : expand_words<N, int128>(det, a);
  return true;
}

} // namespace

bool tiny_determinant(mpz_ptr det, const matrix::Input &a, const sunzi_options &options) {
  if (options.device != nullptr)
    return false;
  return a.rows == 2   ? try_order<2>(det, a, options)
         : a.rows == 3 ? try_order<3>(det, a, options)
                       : a.rows == 4 && try_order<4>(det, a, options);
}

} // namespace sunzi::applications

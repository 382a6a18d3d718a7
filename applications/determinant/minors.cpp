// Laplace's expansion, a row at a time: each minor of the first k rows is a sum over those of the first k - 1. It has no
// division, and one factor of each product is an entry, so it wins on the least orders.
#include "applications/determinant/determinant.hpp"
#include "applications/determinant/methods.hpp"
#include "costs/crossovers.hpp"
#include "kernels/matrix/signed_sum.hpp"
#include "support/scratch.hpp"

#include <bit>

namespace sunzi::applications {
namespace {

constexpr size_t most_tiny_order = 4;

// A determinant has n! terms, and n! is below 2^(2n - 2) for these orders.
constexpr size_t most_tiny_bits(size_t n) { return lesser((127 - (2 * n - 2)) / n, 63); }

template <size_t N> SUNZI_INLINE int128 expand_words(const int64_t (&a)[N][N]) {
  if constexpr (N == 1) {
    return a[0][0];
  } else {
    const auto minor = [&](size_t row, size_t i, size_t j) {
      return int128{a[row][i]} * a[row + 1][j] - int128{a[row][j]} * a[row + 1][i];
    };
    if constexpr (N == 2) {
      return minor(0, 0, 1);
    } else if constexpr (N == 3) {
      return minor(0, 0, 1) * a[2][2] - minor(0, 0, 2) * a[2][1] + minor(0, 1, 2) * a[2][0];
    } else {
      // A minor of two rows fits a word.
      static_assert(2 * most_tiny_bits(N) + 1 <= 63);
      const auto term = [&](size_t i, size_t j, size_t k, size_t l) {
        return int128{static_cast<int64_t>(minor(0, i, j))} * static_cast<int64_t>(minor(2, k, l));
      };
      return term(0, 1, 2, 3) - term(0, 2, 1, 3) + term(0, 3, 1, 2) + term(1, 2, 0, 3) - term(1, 3, 0, 2) +
             term(2, 3, 0, 1);
    }
  }
}

template <size_t N> bool try_words(mpz_ptr det, const matrix::Input &a, const sunzi_options &options) {
  int64_t words[N][N];
  ShortEntries entries;
  SUNZI_UNROLL for (size_t k = 0; k < N * N; ++k) words[k / N][k % N] = entries.read(a.at(k / N, k % N));
  if (entries.bits() > most_tiny_bits(N))
    return false;
  options.report_progress(1, 1);
  assign_signed(det, expand_words(words));
  return true;
}

} // namespace

bool tiny_determinant(mpz_ptr det, const matrix::Input &a, const sunzi_options &options) {
  bool found = false;
  if (a.rows >= 1 && a.rows <= most_tiny_order && options.device == nullptr)
    with_constant<1, most_tiny_order>(a.rows, [&]<size_t N> { found = try_words<N>(det, a, options); });
  return found;
}

void expand_by_minors(mpz_ptr det, matrix::Input a, size_t entry_bits, const sunzi_options &options) {
  const size_t n = a.rows, all = low_mask(n), entry_limbs = limbs_for(entry_bits);
  assert(n <= costs::most_expanded_order);
  // A set of columns is a mask, and comes after its subsets. Half of the sets have any one column.
  IntegerView minors[size_t{1} << costs::most_expanded_order];
  const size_t product_limbs = n * entry_limbs + 1;
  Scratch scratch(product_limbs + (n * entry_limbs << (n - 1)) + all);
  Word *room = scratch.data() + product_limbs;
  for (size_t columns = 1; columns <= all; ++columns) {
    options.report_progress(columns, all);
    if ((columns & (columns - 1)) == 0) {
      minors[columns] = view_of(a.at(0, static_cast<size_t>(trailing_zeros(columns))));
      continue;
    }
    size_t order = 0;
    for (size_t rest = columns; rest != 0; rest &= rest - 1)
      ++order;
    matrix::SignedSum sum(room, order * entry_limbs + 1, scratch.data());
    room += order * entry_limbs + 1;
    bool negated = order % 2 == 0;
    for (size_t rest = columns; rest != 0; rest &= rest - 1, negated = !negated) {
      const auto j = static_cast<size_t>(trailing_zeros(rest));
      sum.add(minors[columns ^ size_t{1} << j], view_of(a.at(order - 1, j)), negated, options);
    }
    minors[columns] = sum.finish();
  }
  assign_signed(det, minors[all]);
}

} // namespace sunzi::applications

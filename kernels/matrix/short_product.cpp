// Products with nothing to set up: of small or thin matrices whose entries have a few limbs, and of any whose sums fit
// a double. The scalar ways copy both factors first, so the product may overlap them.
#include "kernels/matrix/product.hpp"
#include "kernels/matrix/short_integers.hpp"

namespace sunzi::matrix {
namespace {

// Also calls visit(x, i, j). Stops at the first row with an entry that is too long.
template <class Visit> SUNZI_INLINE Longest longest_in(Input a, const Visit &visit) {
  Longest longest;
  for (size_t i = 0; i < a.rows && longest.limbs <= costs::most_short_entry_limbs; ++i)
    for (size_t j = 0; j < a.columns; ++j) {
      longest.see(a.at(i, j));
      visit(a.at(i, j), i, j);
    }
  return longest;
}

// From the rows of one factor and the columns of the other.
template <class Signed> SUNZI_INLINE void multiply_words(Output c, const Word *left, const Word *right, size_t depth) {
  c.for_each([=](mpz_ptr x, size_t i, size_t j) __attribute__((always_inline)) {
    const Word *a = left + i * depth, *b = right + j * depth;
    const auto term = [=](size_t k) { return Signed{static_cast<int64_t>(a[k])} * static_cast<int64_t>(b[k]); };
    Signed sums[2] = {depth % 2 != 0 ? term(depth - 1) : 0, 0};
    for (size_t k = 1; k < depth; k += 2) {
      sums[0] += term(k - 1);
      sums[1] += term(k);
    }
    assign_signed(x, sums[0] + sums[1]);
  });
}

template <size_t L> [[gnu::noinline]] void multiply_limbs(const Output &c, const Input &a, const Input &b) {
  const size_t depth = a.columns;
  assert(c.rows == a.rows && b.rows == depth && c.columns == b.columns);
  Scratch scratch((a.count() + b.count()) * (L + 1));
  Short<L> *left = reinterpret_cast<Short<L> *>(scratch.data()), *right = left + a.count();
  Input(a).for_each([=](mpz_srcptr x, size_t i, size_t k) { left[i * depth + k] = Short<L>::of(x); });
  Input(b).for_each([=](mpz_srcptr x, size_t k, size_t j) { right[j * depth + k] = Short<L>::of(x); });
  Output(c).for_each([=](mpz_ptr x, size_t i, size_t j) {
    ShortSum<L, L> sum;
    for (size_t k = 0; k < depth; ++k)
      sum.add(left[i * depth + k], right[j * depth + k]);
    sum.total().write(x);
  });
}

size_t tile_words(const Input &b, const ProductKernels &kernels) {
  return kernels.panels_words(b.rows, b.columns) + b.columns;
}

[[gnu::noinline]] void multiply_in_tiles(const Output &c, const Input &a, const Input &b, const ProductKernels &kernels,
                                         size_t threads) {
  [[maybe_unused]] const NearestRounding rounding;
  const size_t depth = b.rows, columns = b.columns;
  Scratch scratch(tile_words(b, kernels));
  Word *panels = scratch.data(), *row = panels + kernels.panels_words(depth, columns);
  const auto read = [](Word *words, Input part) {
    part.for_each(
        [=](mpz_srcptr x, size_t i, size_t j) { words[i * part.columns + j] = static_cast<Word>(signed_word(x)); });
  };
  for (size_t k = 0; k < depth; ++k) {
    read(row, b.rows_from(k, 1));
    kernels.pack(panels, depth, k, row, 1, columns, 0);
  }
  const Team team(full_product(c.count(), depth) < costs::least_shared_matrix_products ? 1 : threads);
  team.for_each(ceil_div(c.rows, block_rows), [&](size_t block) {
    const Output part = c.rows_from(block * block_rows, block_rows);
    const size_t padded_words = part.rows * (padded_row_words(depth) + padded_row_words(columns));
    Scratch padded(padded_words + part.rows * greater(depth, columns));
    Word *sums = padded.data() + padded_words;
    read(sums, a.rows_from(block * block_rows, block_rows));
    kernels.multiply(sums, part.rows, depth, columns, panels, 0, padded.data());
    part.for_each(
        [=](mpz_ptr x, size_t i, size_t j) { assign_signed(x, static_cast<int64_t>(sums[i * columns + j])); });
  });
}

// `Order` is that of square matrices, whose loops are then unrolled, or 0.
template <size_t Order>
[[gnu::noinline]] bool try_shape(const Output &product, const Input &left_factor, const Input &right_factor,
                                 const sunzi_options &options) {
  const auto sized = []<class Pointer>(const View<Pointer> &view) {
    return Order == 0 ? view : View<Pointer>{view.entries, Order, Order, view.stride};
  };
  const Output c = sized(product);
  const Input a = sized(left_factor), b = sized(right_factor);
  const size_t depth = a.columns, budget_words = options.memory_budget_bytes / 8;
  if (c.count() == 0 || depth == 0)
    return false;
  const size_t entries = a.count() + b.count();
  const uint128 products = full_product(c.count(), depth);
  const auto pays = [&](size_t most_products_per_entry) {
    return products <= full_product(most_products_per_entry, entries + c.count());
  };

  // Most such matrices hold words, and one pass then both measures and copies them.
  const bool copies = pays(costs::most_short_products(1)) && entries <= budget_words && mpz_size(a.entries) <= 1;
  Scratch words(copies ? entries : 0);
  Word *rows = words.data(), *columns = rows + (copies ? a.count() : 0);
  const auto measure = [=](Input factor, Word *to, size_t row_step, size_t column_step) __attribute__((always_inline)) {
    if (!copies)
      return longest_in(factor, [](mpz_srcptr, size_t, size_t) {});
    return longest_in(factor, [=](mpz_srcptr x, size_t i, size_t j) {
      to[i * row_step + j * column_step] = static_cast<Word>(signed_word(x));
    });
  };
  const Longest left = measure(a, rows, depth, 1), right = measure(b, columns, 1, depth);
  const size_t sum_bits = left.bits() + right.bits() + bit_length(depth - 1), limbs = greater(left.limbs, right.limbs);
  const size_t words_left = budget_words - (copies ? entries : 0);

  if (sum_bits <= plain_sum_bits && !pays(costs::most_untiled_products)) {
    const ProductKernels *plain = SUNZI_ACTIVE(matrix_kernels).plain;
    if (plain != nullptr && tile_words(right_factor, *plain) <= words_left && !may_overlap(product, left_factor) &&
        !may_overlap(product, right_factor)) {
      multiply_in_tiles(product, left_factor, right_factor, *plain, options.threads);
      return true;
    }
  }
  if (copies && sum_bits <= 63)
    multiply_words<int64_t>(c, rows, columns, depth);
  else if (copies && sum_bits <= 127 && greater(left.bits(), right.bits()) <= 63)
    multiply_words<int128>(c, rows, columns, depth);
  else if (limbs != 0 && limbs <= lesser(costs::most_short_entry_limbs, 2 * lesser(left.limbs, right.limbs)) &&
           pays(costs::most_short_products(limbs)) && entries * (limbs + 1) <= words_left)
    with_constant<1, costs::most_short_entry_limbs>(
        limbs, [&]<size_t L> { multiply_limbs<L>(product, left_factor, right_factor); });
  else
    return limbs > costs::most_short_entry_limbs && multiply_on_limbs(product, left_factor, right_factor, options);
  return true;
}

} // namespace

bool multiply_short(const Output &c, const Input &a, const Input &b, const sunzi_options &options) {
  return a.rows == 2 && a.columns == 2 && b.columns == 2 ? try_shape<2>(c, a, b, options)
                                                         : try_shape<0>(c, a, b, options);
}

} // namespace sunzi::matrix

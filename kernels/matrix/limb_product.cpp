// Products of small or thin matrices whose entries are too long to unroll and too short to convert, by GMP's functions
// on limbs.
#include "kernels/matrix/product.hpp"
#include "kernels/matrix/signed_sum.hpp"

namespace sunzi::matrix {
namespace {

// With no overlap.
void multiply_by_terms(const Output &c, const Input &a, const Input &b, size_t size, const sunzi_options &options) {
  Scratch scratch(2 * size);
  c.for_each([&](mpz_ptr x, size_t i, size_t j) {
    SignedSum sum(scratch.data(), size, scratch.data() + size);
    for (size_t k = 0; k < a.columns; ++k)
      sum.add(view_of(a.at(i, k)), view_of(b.at(k, j)), false, options);
    assign_signed(x, sum.finish());
  });
}

// About half the products, by Winograd's identity ("A new algorithm for inner product"). For a row a and a column b,
// let
//
//   P(a, b) = (H + a0 + b1)(H + a1 + b0) + (H + a2 + b3)(H + a3 + b2) + ...
//
// Then their inner product is P(a, b) - P(a, 0) - P(0, b) + P(0, 0), and only the first term is new for each entry.
// H is the top bit of the limbs, and entries are below H/2 in magnitude, so no factor has a sign or a carry.
class PairedProduct {
public:
  static size_t limbs_for_entries(size_t bits) { return limbs_for(bits + 2); }
  static size_t words(const Output &c, size_t depth, size_t limbs) {
    return (c.rows + c.columns + 2) * round_up(depth, 2) * limbs + (c.columns + 4) * (2 * limbs + 1);
  }

  // Copies the factors, with a row and a column of zeros after the last.
  PairedProduct(const Input &a, const Input &b, size_t limbs, Word *scratch)
      : limbs_(limbs), size_(2 * limbs + 1), pairs_(ceil_div(a.columns, 2)), line_words_(2 * pairs_ * limbs),
        rows_(scratch), columns_(rows_ + (a.rows + 1) * line_words_), room_(columns_ + (b.columns + 1) * line_words_) {
    std::fill(rows_, room_, 0);
    a.for_each([&](mpz_srcptr x, size_t i, size_t k) { set(rows_ + i * line_words_ + k * limbs, x); });
    b.for_each([&](mpz_srcptr x, size_t k, size_t j) { set(columns_ + j * line_words_ + k * limbs, x); });
    for (Word *entry = rows_; entry != columns_; entry += limbs)
      entry[limbs - 1] ^= Word{1} << 63;
  }

  // The sums are in two's complement.
  void write(const Output &c) const {
    const mp_size_t size = mp_size(size_);
    Word *sum = room_ + 2 * size_, *row_terms = sum + size_, *column_terms = row_terms + size_;
    // P(0, 0) is H^2 for each pair.
    const uint128 top_of_zeros = uint128{pairs_} << 62;
    const Word top_limbs[2] = {low_word(top_of_zeros), high_word(top_of_zeros)};
    for (size_t j = 0; j < c.columns; ++j) {
      Word *terms = column_terms + j * size_;
      add_pairs(terms, c.rows, j);
      mpn_sub_n(terms + size_ - 2, terms + size_ - 2, top_limbs, 2);
    }
    for (size_t i = 0; i < c.rows; ++i) {
      add_pairs(row_terms, i, c.columns);
      for (size_t j = 0; j < c.columns; ++j) {
        add_pairs(sum, i, j);
        mpn_sub_n(sum, sum, row_terms, size);
        mpn_sub_n(sum, sum, column_terms + j * size_, size);
        const bool negative = sum[size_ - 1] >> 63 != 0;
        if (negative)
          mpn_neg(sum, sum, size);
        assign_signed(c.at(i, j), {sum, trimmed_size(sum, size_), negative});
      }
    }
  }

private:
  void set(Word *entry, mpz_srcptr x) const {
    std::copy_n(view_of(x).limbs, mpz_size(x), entry);
    if (mpz_sgn(x) < 0)
      mpn_neg(entry, entry, mp_size(limbs_));
  }

  // P of row i and column j.
  void add_pairs(Word *sum, size_t i, size_t j) const {
    const mp_size_t n = mp_size(limbs_);
    const Word *a = rows_ + i * line_words_, *b = columns_ + j * line_words_;
    Word *x = room_, *y = x + limbs_, *product = room_ + size_;
    sum[2 * n] = 0;
    for (size_t pair = 0; pair < pairs_; ++pair, a += 2 * n, b += 2 * n) {
      mpn_add_n(x, a, b + n, n);
      mpn_add_n(y, a + n, b, n);
      mpn_mul_n(pair == 0 ? sum : product, x, y, n);
      if (pair != 0)
        sum[2 * n] += mpn_add_n(sum, sum, product, 2 * n);
    }
  }

  size_t limbs_, size_; // of an entry, and of a sum
  size_t pairs_, line_words_;
  Word *rows_, *columns_, *room_;
};

} // namespace

bool multiply_on_limbs(const Output &c, const Input &a, const Input &b, const sunzi_options &options) {
  using costs::real;
  const size_t depth = a.columns;
  const double products = real(c.count()) * real(depth), entries = real(a.count() + b.count() + c.count());
  if (products > entries * real(costs::most_limb_products(1)))
    return false;
  const EntrySizes left = sizes_of(a), right = sizes_of(b);
  const size_t limbs = PairedProduct::limbs_for_entries(greater(left.most_bits, right.most_bits));
  const double by_terms = real(left.limbs) * real(right.limbs) / real(depth);
  if (products > entries * real(costs::most_limb_products(limbs)) ||
      (options.threads > 1 && by_terms >= real(costs::least_shared_limb_products)))
    return false;

  const double by_pairs = real(c.rows + 1) * real(c.columns + 1) * real(ceil_div(depth, 2)) * real(limbs * limbs);
  if (const size_t words = PairedProduct::words(c, depth, limbs);
      costs::paired_product_ratio * by_pairs < by_terms && words <= options.memory_budget_bytes / 8) {
    Scratch scratch(words);
    PairedProduct(a, b, limbs, scratch.data()).write(c);
    return true;
  }
  if (may_overlap(c, a) || may_overlap(c, b))
    return false;
  [[maybe_unused]] const NearestRounding rounding;
  multiply_by_terms(c, a, b, limbs_for(left.most_bits) + limbs_for(right.most_bits) + 1, options);
  return true;
}

} // namespace sunzi::matrix

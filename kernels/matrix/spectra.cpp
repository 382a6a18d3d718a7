// One transform for each entry of all three matrices, and a product of matrices at each point. It all happens modulo
// 2^bits - 1, where a negative number is the complement of its magnitude.
#include "fft/matrix.hpp"
#include "kernels/matrix/product.hpp"
#include "support/scratch.hpp"

namespace sunzi::matrix {
namespace {

void forward(Word *spectrum, mpz_srcptr x, const Transform &transform, const Team &team) {
  if (mpz_sgn(x) >= 0)
    return transform.forward(spectrum, magnitude(x), team);
  const size_t size = transform.shape().limbs();
  Scratch complement(size);
  mpn_com(complement.data(), mpz_limbs_read(x), mp_size(mpz_size(x)));
  std::fill(complement.data() + mpz_size(x), complement.data() + size, ~mp_limb_t{0});
  transform.forward(spectrum, {complement.data(), size}, team);
}

void inverse(mpz_ptr x, Word *spectrum, const Transform &transform, const Team &team) {
  const size_t size = transform.shape().limbs();
  Scratch limbs(size);
  always_right(transform.inverse(limbs.data(), {0, size}, spectrum, team));
  if (limbs.data()[size - 1] >> 63 == 0)
    return assign(x, {limbs.data(), size});
  mpn_com(limbs.data(), limbs.data(), mp_size(size));
  assign(x, {limbs.data(), size});
  mpz_neg(x, x);
}

} // namespace

void multiply_on_spectra(Output c, Input a, Input b, const Shape &shape, const sunzi_options &options) {
  assert(shape.bits % 64 == 0 && b.rows <= shape.terms);
  const std::unique_ptr transform = make_exact_transform(shape);
  const SpectrumMatrix transposed(*transform, b.columns, b.rows);
  const size_t words = transform->spectrum_words(), row_words = greater(b.rows, b.columns) * words;
  const size_t rows = lesser(spectral_rows, a.rows);
  const size_t table_words = SpectrumMatrix::table_words(shape, b.columns, b.rows);
  Scratch scratch(table_words + rows * row_words);
  Word *table = scratch.data(), *spectra = table + table_words;
  // With few entries, threads share each transform too.
  const Team team(options.threads), &inner = b.rows < 2 * team.threads() ? team : alone;

  for (size_t first = 0; first < b.columns; first += rows) {
    const Input part = b.columns_from(first, rows);
    team.for_each(part.columns, [&](size_t j) {
      team.for_each(b.rows,
                    [&](size_t k) { forward(spectra + j * row_words + k * words, part.at(k, j), *transform, inner); });
      transposed.set_row(table, first + j, spectra + j * row_words);
    });
  }
  for (size_t first = 0; first < a.rows; first += rows) {
    const Input left = a.rows_from(first, rows);
    const Output part = c.rows_from(first, rows);
    const auto spectrum = [=](size_t k, size_t columns) {
      return spectra + k / columns * row_words + k % columns * words;
    };
    team.for_each(left.count(), [&](size_t k) { forward(spectrum(k, a.columns), left[k], *transform, inner); });
    transposed.multiply(spectra, part.rows, table, SpectrumMatrix::Outputs::rows, team);
    team.for_each(part.count(), [&](size_t k) { inverse(part[k], spectrum(k, c.columns), *transform, inner); });
  }
}

} // namespace sunzi::matrix

/* sunzi on FLINT's types, for FLINT 2.9 and 3. Each call has the results of the FLINT function that it is named after,
 * needs no temporaries, and returns a status. Limbs are read in place. */
#ifndef SUNZI_ADAPTERS_FLINT_H
#define SUNZI_ADAPTERS_FLINT_H

#include <sunzi/basis.h>
#include <sunzi/matrix.h>

#include <flint/fmpz.h>
#include <flint/fmpz_mat.h>
#include <flint/nmod_mat.h>

#include <stdlib.h>
#include <string.h>

/* FLINT 3 leaves these out if its header came before GMP's. */
#ifdef __cplusplus
extern "C" {
#endif
/* NOLINTBEGIN(bugprone-reserved-identifier, readability-redundant-declaration, readability-inconsistent-*) */
mpz_ptr _fmpz_promote(fmpz_t f);
mpz_ptr _fmpz_promote_val(fmpz_t f);
void fmpz_set_mpz(fmpz_t f, const mpz_t x);
/* NOLINTEND(bugprone-reserved-identifier, readability-redundant-declaration, readability-inconsistent-*) */
#ifdef __cplusplus
}
#endif

/* Names with "detail" are no part of the interface. */
/* NOLINTBEGIN(modernize-use-nullptr): this is C too */

/* The view of a small value points to *magnitude. */
static inline __mpz_struct sunzi_detail_fmpz_view(fmpz x, mp_limb_t *magnitude) {
  __mpz_struct view = {0, (x > 0) - (x < 0), magnitude};
  if (COEFF_IS_MPZ(x))
    return *COEFF_TO_PTR(x);
  *magnitude = (mp_limb_t)FLINT_ABS(x);
  return view;
}

/* n structs, then n limbs. */
static inline mpz_ptr sunzi_detail_fmpz_room(size_t n) {
  const size_t each = sizeof(__mpz_struct) + sizeof(mp_limb_t);
  return n < SIZE_MAX / each ? (mpz_ptr)malloc((n + 1) * each) : NULL;
}

static inline sunzi_status sunzi_detail_fmpz_no_memory(void) {
  return sunzi_fail(SUNZI_OUT_OF_MEMORY, "out of memory");
}

static inline mpz_ptr sunzi_detail_fmpz_mat_views(const fmpz_mat_t a) {
  const size_t n = (size_t)a->r * (size_t)a->c;
  mpz_ptr views = sunzi_detail_fmpz_room(n);
  for (slong i = 0, k = 0; views != NULL && i < a->r; ++i)
    for (slong j = 0; j < a->c; ++j, ++k)
      views[k] = sunzi_detail_fmpz_view(*fmpz_mat_entry(a, i, j), (mp_limb_t *)(views + n) + k);
  return views;
}

/* After sunzi has written to a promoted value. FLINT 3 counts on two limbs in every mpz of its pool. */
static inline void sunzi_detail_fmpz_settle(fmpz_t x) {
  if (COEFF_TO_PTR(*x)->_mp_alloc < 2)
    mpz_realloc2(COEFF_TO_PTR(*x), 128);
  _fmpz_demote_val(x);
}

/* Clears z, and moves its value to x if the status is good. */
static inline void sunzi_detail_fmpz_take(fmpz_t x, mpz_ptr z, sunzi_status status) {
  if (status == SUNZI_OK && mpz_size(z) < 2)
    fmpz_set_mpz(x, z);
  else if (status == SUNZI_OK)
    mpz_swap(_fmpz_promote(x), z);
  mpz_clear(z);
}

/* In the place of fmpz_comb_t. Threads may share one. For options or gentle moduli, create the basis yourself. */
typedef struct {
  sunzi_basis *basis;
} sunzi_fmpz_comb_struct;
typedef sunzi_fmpz_comb_struct sunzi_fmpz_comb_t[1];

/* The moduli need only be pairwise coprime. The comb may be cleared after a failure too. */
static inline sunzi_status sunzi_fmpz_comb_init(sunzi_fmpz_comb_t comb, const mp_limb_t *primes, slong count) {
  return sunzi_basis_create(&comb->basis, (const uint64_t *)primes, (size_t)count, NULL);
}

static inline void sunzi_fmpz_comb_clear(sunzi_fmpz_comb_t comb) { sunzi_basis_destroy(comb->basis); }

static inline sunzi_status sunzi_fmpz_multi_mod_ui(mp_limb_t *residues, const fmpz_t x, const sunzi_fmpz_comb_t comb) {
  mp_limb_t magnitude = 0;
  const __mpz_struct view = sunzi_detail_fmpz_view(*x, &magnitude);
  return sunzi_reduce((uint64_t *)residues, &view, comb->basis);
}

static inline sunzi_status sunzi_fmpz_multi_CRT_ui(fmpz_t x, const mp_limb_t *residues, const sunzi_fmpz_comb_t comb,
                                                   int sign) {
  const sunzi_status status = sunzi_reconstruct(_fmpz_promote_val(x), (const uint64_t *)residues,
                                                sign != 0 ? SUNZI_SIGNED : SUNZI_UNSIGNED, comb->basis);
  sunzi_detail_fmpz_settle(x);
  return status;
}

/* Vectors, which FLINT has no call for. Entry k modulo modulus i is residues[i * stride + k]. */
static inline sunzi_status sunzi_fmpz_vec_multi_mod_ui(mp_limb_t *residues, size_t stride, const fmpz *xs, slong n,
                                                       const sunzi_fmpz_comb_t comb) {
  mpz_ptr views = sunzi_detail_fmpz_room((size_t)n);
  if (views == NULL)
    return sunzi_detail_fmpz_no_memory();
  for (slong k = 0; k < n; ++k)
    views[k] = sunzi_detail_fmpz_view(xs[k], (mp_limb_t *)(views + n) + k);
  const sunzi_status status = sunzi_reduce_batch((uint64_t *)residues, stride, views, (size_t)n, comb->basis);
  free(views);
  return status;
}

static inline sunzi_status sunzi_fmpz_vec_multi_CRT_ui(fmpz *xs, const mp_limb_t *residues, size_t stride, slong n,
                                                       const sunzi_fmpz_comb_t comb, int sign) {
  mpz_ptr borrowed = sunzi_detail_fmpz_room((size_t)n);
  if (borrowed == NULL)
    return sunzi_detail_fmpz_no_memory();
  for (slong k = 0; k < n; ++k)
    borrowed[k] = *_fmpz_promote_val(xs + k);
  const sunzi_status status = sunzi_reconstruct_batch(borrowed, (const uint64_t *)residues, stride, (size_t)n,
                                                      sign != 0 ? SUNZI_SIGNED : SUNZI_UNSIGNED, comb->basis);
  for (slong k = 0; k < n; ++k) {
    *COEFF_TO_PTR(xs[k]) = borrowed[k];
    sunzi_detail_fmpz_settle(xs + k);
  }
  free(borrowed);
  return status;
}

/* Whole rows of a matrix go as one batch: shallow copies of the entries, then their residues. */
typedef struct {
  slong rows;
  size_t stride, row_bytes;
  fmpz *entries;
  mp_limb_t *residues;
} sunzi_detail_fmpz_band;

/* The band has no rows if there is nothing to do, or after a failure. */
static inline sunzi_status sunzi_detail_fmpz_band_init(sunzi_detail_fmpz_band *band, const fmpz_mat_t a,
                                                       nmod_mat_t *residues, slong count, const sunzi_basis *basis) {
  const slong ample_batch = 480;
  memset(band, 0, sizeof *band);
  if (basis == NULL || (size_t)count != sunzi_basis_count(basis))
    return sunzi_fail(SUNZI_INVALID_ARGUMENT, "there must be one matrix for each modulus of the comb");
  for (slong i = 0; i < count; ++i)
    if (residues[i]->r != a->r || residues[i]->c != a->c || residues[i]->mod.n != sunzi_basis_moduli(basis)[i])
      return sunzi_fail(SUNZI_INVALID_ARGUMENT, "a matrix of residues has the wrong shape or modulus");
  if (a->r == 0 || a->c == 0)
    return SUNZI_OK;
  const slong rows = FLINT_MIN(a->r, (ample_batch + a->c - 1) / a->c);
  band->stride = (size_t)(rows * a->c);
  band->row_bytes = (size_t)a->c * sizeof(fmpz);
  band->entries = (fmpz *)malloc(((size_t)count + 1) * band->stride * sizeof(fmpz));
  if (band->entries == NULL)
    return sunzi_detail_fmpz_no_memory();
  band->residues = (mp_limb_t *)band->entries + band->stride;
  band->rows = rows;
  return SUNZI_OK;
}

/* As fmpz_mat_multi_mod_ui_precomp and fmpz_mat_multi_CRT_ui_precomp. After SUNZI_OUT_OF_MEMORY the outputs are valid
 * but unspecified. */
static inline sunzi_status sunzi_fmpz_mat_multi_mod_ui(nmod_mat_t *residues, slong count, const fmpz_mat_t a,
                                                       const sunzi_fmpz_comb_t comb) {
  sunzi_detail_fmpz_band band;
  sunzi_status status = sunzi_detail_fmpz_band_init(&band, a, residues, count, comb->basis);
  for (slong first = 0; band.rows != 0 && status == SUNZI_OK && first < a->r; first += band.rows) {
    const slong rows = FLINT_MIN(band.rows, a->r - first);
    for (slong r = 0; r < rows; ++r)
      memcpy(band.entries + r * a->c, fmpz_mat_entry(a, first + r, 0), band.row_bytes);
    status = sunzi_fmpz_vec_multi_mod_ui(band.residues, band.stride, band.entries, rows * a->c, comb);
    for (slong i = 0; status == SUNZI_OK && i < count; ++i)
      for (slong r = 0; r < rows; ++r)
        memcpy(&nmod_mat_entry(residues[i], first + r, 0), band.residues + (size_t)i * band.stride + r * a->c,
               band.row_bytes);
  }
  free(band.entries);
  return status;
}

static inline sunzi_status sunzi_fmpz_mat_multi_CRT_ui(fmpz_mat_t a, nmod_mat_t *residues, slong count,
                                                       const sunzi_fmpz_comb_t comb, int sign) {
  sunzi_detail_fmpz_band band;
  sunzi_status status = sunzi_detail_fmpz_band_init(&band, a, residues, count, comb->basis);
  for (slong first = 0; band.rows != 0 && status == SUNZI_OK && first < a->r; first += band.rows) {
    const slong rows = FLINT_MIN(band.rows, a->r - first);
    for (slong i = 0; i < count; ++i)
      for (slong r = 0; r < rows; ++r)
        memcpy(band.residues + (size_t)i * band.stride + r * a->c, &nmod_mat_entry(residues[i], first + r, 0),
               band.row_bytes);
    for (slong r = 0; r < rows; ++r)
      memcpy(band.entries + r * a->c, fmpz_mat_entry(a, first + r, 0), band.row_bytes);
    status = sunzi_fmpz_vec_multi_CRT_ui(band.entries, band.residues, band.stride, rows * a->c, comb, sign);
    for (slong r = 0; r < rows; ++r)
      memcpy(fmpz_mat_entry(a, first + r, 0), band.entries + r * a->c, band.row_bytes);
  }
  free(band.entries);
  return status;
}

/* c may be a or b. The options may be NULL. */
static inline sunzi_status sunzi_fmpz_mat_mul(fmpz_mat_t c, const fmpz_mat_t a, const fmpz_mat_t b,
                                              const sunzi_options *options) {
  if (a->c != b->r || c->r != a->r || c->c != b->c)
    return sunzi_fail(SUNZI_INVALID_ARGUMENT, "the shapes of the matrices do not fit a product");
  const size_t m = (size_t)a->r, k = (size_t)a->c, n = (size_t)b->c;
  mpz_ptr left = sunzi_detail_fmpz_mat_views(a), right = sunzi_detail_fmpz_mat_views(b);
  mpz_ptr product = sunzi_detail_fmpz_room(m * n);
  sunzi_status status = left != NULL && right != NULL && product != NULL ? SUNZI_OK : sunzi_detail_fmpz_no_memory();
  if (left != NULL && right != NULL && product != NULL) {
    for (size_t e = 0; e < m * n; ++e)
      mpz_init(product + e);
    status = sunzi_matrix_mul(product, n, left, k, right, n, m, k, n, options);
    for (slong i = 0; i < c->r; ++i)
      for (slong j = 0; j < c->c; ++j)
        sunzi_detail_fmpz_take(fmpz_mat_entry(c, i, j), product + i * c->c + j, status);
  }
  free(left);
  free(right);
  free(product);
  return status;
}

static inline sunzi_status sunzi_fmpz_mat_det(fmpz_t det, const fmpz_mat_t a, const sunzi_options *options) {
  if (a->r != a->c)
    return sunzi_fail(SUNZI_INVALID_ARGUMENT, "the matrix is not square");
  mpz_ptr views = sunzi_detail_fmpz_mat_views(a);
  if (views == NULL)
    return sunzi_detail_fmpz_no_memory();
  mpz_t value;
  mpz_init(value);
  const sunzi_status status = sunzi_matrix_det(value, views, (size_t)a->c, (size_t)a->c, options);
  sunzi_detail_fmpz_take(det, value, status);
  free(views);
  return status;
}

/* NOLINTEND(modernize-use-nullptr) */
#endif

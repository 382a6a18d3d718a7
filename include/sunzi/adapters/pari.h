/* sunzi on PARI's types, for a PARI with the GMP kernel. Results are on the PARI stack and fit for gerepileupto, and a
 * failure is a PARI error. Limbs are read in place. Residues and moduli in a t_VECSMALL are unsigned.
 *
 * Ctrl-C and alarm() take effect when the library returns, so they never jump out of it. A determinant returns early
 * for them if its options are NULL, or have sunzi_pari_is_interrupted as their progress callback.
 *
 * sunzi's threads may call GMP's allocator, so a host that asks for threads starts PARI with INIT_noINTGMPm. */
#ifndef SUNZI_ADAPTERS_PARI_H
#define SUNZI_ADAPTERS_PARI_H

#include <sunzi/basis.h>
#include <sunzi/matrix.h>

#include <pari/pari.h>

/* Names with "detail" are no part of the interface. */
/* NOLINTBEGIN(modernize-use-nullptr): this is C too */

static inline void sunzi_detail_pari_check(sunzi_status status) {
  if (status == SUNZI_OUT_OF_MEMORY)
    pari_err(e_MEM);
  if (status != SUNZI_OK)
    pari_err(e_MISC, "sunzi: %s", sunzi_last_error());
}

/* One call of the library: its arguments, and how it ended. `plan` is a basis or options. */
typedef struct {
  void *out;
  const void *in, *second, *plan;
  size_t m, k, n;
  unsigned char *negative;
  sunzi_range range;
  sunzi_status status;
  int signal; /* that came meanwhile, or 0 */
} sunzi_detail_pari_call;

static inline sunzi_detail_pari_call sunzi_detail_pari_prepare(void *out, const void *in, size_t n, const void *plan) {
  const sunzi_detail_pari_call call = {out, in, NULL, plan, 0, 0, n, NULL, SUNZI_UNSIGNED, SUNZI_OK, 0};
  return call;
}

static inline sunzi_status sunzi_detail_pari_create(const sunzi_detail_pari_call *c) {
  return sunzi_basis_create((sunzi_basis **)c->out, (const uint64_t *)c->in, c->n, (const sunzi_options *)c->plan);
}
static inline sunzi_status sunzi_detail_pari_reduce(const sunzi_detail_pari_call *c) {
  return sunzi_reduce((uint64_t *)c->out, (mpz_srcptr)c->in, (const sunzi_basis *)c->plan);
}
static inline sunzi_status sunzi_detail_pari_reduce_batch(const sunzi_detail_pari_call *c) {
  return sunzi_reduce_batch((uint64_t *)c->out, c->n + 1, (mpz_srcptr)c->in, c->n, (const sunzi_basis *)c->plan);
}
static inline sunzi_status sunzi_detail_pari_reconstruct(const sunzi_detail_pari_call *c) {
  return sunzi_reconstruct_limbs((mp_limb_t *)c->out, c->m, c->negative, (const uint64_t *)c->in, c->n, c->n, c->range,
                                 (const sunzi_basis *)c->plan);
}
static inline sunzi_status sunzi_detail_pari_mul(const sunzi_detail_pari_call *c) {
  return sunzi_matrix_mul((mpz_ptr)c->out, c->m, (mpz_srcptr)c->second, c->k, (mpz_srcptr)c->in, c->m, c->n, c->k, c->m,
                          (const sunzi_options *)c->plan);
}
static inline sunzi_status sunzi_detail_pari_det(const sunzi_detail_pari_call *c) {
  return sunzi_matrix_det((mpz_ptr)c->out, (mpz_srcptr)c->in, c->n, c->n, (const sunzi_options *)c->plan);
}

/* Returns the signal that waited, if it is now due. */
static inline int sunzi_detail_pari_unblock(int before) {
  const int waiting = before == 0 ? PARI_SIGINT_pending : 0;
  if (waiting != 0)
    PARI_SIGINT_pending = 0;
  PARI_SIGINT_block = before;
  MT_SIGINT_UNBLOCK(before);
  return waiting;
}

/* Holds back Ctrl-C and alarm() meanwhile, as PARI does around malloc. PARI's allocator for GMP may still jump out. */
static inline void sunzi_detail_pari_run(sunzi_status (*function)(const sunzi_detail_pari_call *),
                                         sunzi_detail_pari_call *call) {
  const volatile int before = PARI_SIGINT_block;
  PARI_SIGINT_block = 1;
  MT_SIGINT_BLOCK(before);
  pari_CATCH(CATCH_ALL) {
    sunzi_detail_pari_unblock(before);
    pari_err(0, pari_err_last());
  }
  pari_TRY { call->status = function(call); }
  pari_ENDCATCH call->signal = sunzi_detail_pari_unblock(before);
}

/* Raises the signal that waited, and then the call's own error. The caller holds nothing that a jump would leak. */
static inline void sunzi_detail_pari_end(const sunzi_detail_pari_call *call) {
  if (call->signal != 0)
    raise(call->signal);
  sunzi_detail_pari_check(call->status);
}

/* A sunzi_progress that cancels once Ctrl-C or alarm() is waiting. */
static inline int sunzi_pari_is_interrupted(void *context, uint64_t done, uint64_t total) {
  (void)context, (void)done, (void)total;
  return PARI_SIGINT_pending;
}

/* The native kernel has its highest limb first, and no macro tells the two apart. */
static inline void sunzi_detail_pari_require_gmp(void) {
  const long words[3] = {0};
  if (int_nextW(words + 1) != words + 2)
    pari_err_IMPL("sunzi on the native kernel");
}

static inline void sunzi_detail_pari_require(GEN x, long type, size_t length) {
  if (typ(x) != type)
    pari_err_TYPE("sunzi", x);
  if ((size_t)lg(x) - 1 != length)
    pari_err_DIM("sunzi");
}

static inline __mpz_struct sunzi_detail_pari_view(GEN x) {
  sunzi_detail_pari_require_gmp();
  if (typ(x) != t_INT)
    pari_err_TYPE("sunzi", x);
  const __mpz_struct view = {0, (int)(signe(x) * (lgefint(x) - 2)), (mp_limb_t *)(x + 2)};
  return view;
}

static inline mpz_ptr sunzi_detail_pari_structs(size_t n) { return (mpz_ptr)stack_malloc(n * sizeof(__mpz_struct)); }

/* Gives its length and sign to a t_INT whose limbs are written. */
static inline void sunzi_detail_pari_finish(GEN x, size_t limbs, int negative) {
  sunzi_detail_pari_require_gmp();
  while (limbs != 0 && x[limbs + 1] == 0)
    --limbs;
  x[1] = (long)(evalsigne(limbs == 0 ? 0 : negative != 0 ? -1 : 1) | evallgefint(limbs + 2));
}

/* Gives the integers as a t_MAT, by columns, and clears them even after an error. Ends the call. */
static inline GEN sunzi_detail_pari_take(mpz_ptr zs, long rows, long columns, const sunzi_detail_pari_call *call) {
  GEN volatile matrix = NULL;
  GEN volatile error = NULL;
  pari_CATCH(CATCH_ALL) { error = pari_err_last(); }
  pari_TRY {
    matrix = cgetg(columns + 1, t_MAT);
    for (long j = 0; j < columns; ++j) {
      gel(matrix, j + 1) = cgetg(rows + 1, t_COL);
      for (long i = 0; i < rows; ++i) {
        mpz_srcptr z = zs + j * rows + i;
        GEN x = gcoeff(matrix, i + 1, j + 1) = cgeti((long)mpz_size(z) + 2);
        memcpy(x + 2, mpz_limbs_read(z), mpz_size(z) * sizeof(long));
        sunzi_detail_pari_finish(x, mpz_size(z), mpz_sgn(z) < 0);
      }
    }
  }
  pari_ENDCATCH for (long k = 0; k < rows * columns; ++k) mpz_clear(zs + k);
  sunzi_detail_pari_end(call);
  if (error != NULL)
    pari_err(0, error);
  return matrix;
}

/* Column by column, so sunzi sees the transpose. */
static inline mpz_ptr sunzi_detail_pari_matrix_views(GEN a, long rows) {
  mpz_ptr views = sunzi_detail_pari_structs((size_t)(rows * (lg(a) - 1)));
  for (long j = 1, k = 0; j < lg(a); ++j)
    for (long i = 1; i <= rows; ++i)
      views[k++] = sunzi_detail_pari_view(gcoeff(a, i, j));
  return views;
}

static inline long sunzi_detail_pari_rows(GEN a) {
  if (typ(a) != t_MAT)
    pari_err_TYPE("sunzi", a);
  return lg(a) > 1 ? nbrows(a) : 0;
}

/* From a t_VECSMALL of pairwise coprime moduli. End it with sunzi_basis_destroy. The options may be NULL. */
static inline sunzi_basis *sunzi_pari_basis(GEN moduli, const sunzi_options *options) {
  sunzi_basis *basis = NULL;
  if (typ(moduli) != t_VECSMALL)
    pari_err_TYPE("sunzi", moduli);
  sunzi_detail_pari_call call = sunzi_detail_pari_prepare((void *)&basis, moduli + 1, (size_t)lg(moduli) - 1, options);
  sunzi_detail_pari_run(sunzi_detail_pari_create, &call);
  /* A handler that returns, as gp's break loop may, wants the result after all. */
  if (call.signal != 0) {
    sunzi_basis_destroy(basis);
    sunzi_detail_pari_end(&call);
    sunzi_detail_pari_run(sunzi_detail_pari_create, &call);
  }
  sunzi_detail_pari_end(&call);
  return basis;
}

/* A t_INT to the t_VECSMALL of its residues, as Z_nv_mod. */
static inline GEN sunzi_pari_reduce(GEN x, const sunzi_basis *basis) {
  const __mpz_struct view = sunzi_detail_pari_view(x);
  GEN residues = cgetg((long)sunzi_basis_count(basis) + 1, t_VECSMALL);
  sunzi_detail_pari_call call = sunzi_detail_pari_prepare(residues + 1, &view, 1, basis);
  sunzi_detail_pari_run(sunzi_detail_pari_reduce, &call);
  sunzi_detail_pari_end(&call);
  return residues;
}

/* And back, as ZV_chinese for SUNZI_UNSIGNED and ZV_chinese_center for SUNZI_SIGNED. */
static inline GEN sunzi_pari_reconstruct(GEN residues, sunzi_range range, const sunzi_basis *basis) {
  const size_t limbs = basis != NULL ? mpz_size(sunzi_basis_product(basis)) : 0;
  unsigned char negative = 0;
  sunzi_detail_pari_require(residues, t_VECSMALL, sunzi_basis_count(basis));
  GEN x = cgeti((long)limbs + 2);
  sunzi_detail_pari_call call = sunzi_detail_pari_prepare(x + 2, residues + 1, 1, basis);
  call.m = limbs, call.negative = &negative, call.range = range;
  sunzi_detail_pari_run(sunzi_detail_pari_reconstruct, &call);
  sunzi_detail_pari_end(&call);
  sunzi_detail_pari_finish(x, limbs, negative);
  return x;
}

/* A t_VEC or t_COL of t_INT to a t_VEC with a t_VECSMALL for each modulus, as ZV_nv_mod_tree. */
static inline GEN sunzi_pari_reduce_vector(GEN xs, const sunzi_basis *basis) {
  if (!is_vec_t(typ(xs)))
    pari_err_TYPE("sunzi", xs);
  const size_t count = sunzi_basis_count(basis), n = (size_t)lg(xs) - 1;
  /* The rows lie one after another, so their headers are the gaps of a batch. */
  GEN rows = cgetg((long)count + 1, t_VEC), block = new_chunk(count * (n + 1));
  const pari_sp scratch = avma;
  mpz_ptr views = sunzi_detail_pari_structs(n);
  for (size_t k = 0; k < n; ++k)
    views[k] = sunzi_detail_pari_view(gel(xs, k + 1));
  sunzi_detail_pari_call call = sunzi_detail_pari_prepare(block + 1, views, n, basis);
  sunzi_detail_pari_run(sunzi_detail_pari_reduce_batch, &call);
  sunzi_detail_pari_end(&call);
  for (size_t i = 0; i < count; ++i) {
    gel(rows, i + 1) = block + i * (n + 1);
    gel(rows, i + 1)[0] = (long)(evaltyp(t_VECSMALL) | (ulong)evallg((long)n + 1));
  }
  set_avma(scratch);
  return rows;
}

/* And back to a t_COL, as ncV_chinese_center for SUNZI_SIGNED. The basis has a modulus. */
static inline GEN sunzi_pari_reconstruct_vector(GEN rows, sunzi_range range, const sunzi_basis *basis) {
  const size_t count = sunzi_basis_count(basis), ample_batch = 480;
  sunzi_detail_pari_require(rows, t_VEC, count);
  if (count == 0)
    pari_err_DIM("sunzi");
  const size_t n = (size_t)lg(gel(rows, 1)) - 1, limbs = mpz_size(sunzi_basis_product(basis));
  const size_t batch = n < ample_batch ? n : ample_batch;
  for (size_t i = 0; i < count; ++i)
    sunzi_detail_pari_require(gel(rows, i + 1), t_VECSMALL, n);
  GEN xs = cgetg((long)n + 1, t_COL);
  for (size_t k = 0; k < n; ++k)
    gel(xs, k + 1) = cgeti((long)limbs + 2);
  const pari_sp scratch = avma;
  GEN residues = new_chunk(count * batch), magnitudes = new_chunk(limbs * batch);
  unsigned char *negative = (unsigned char *)stack_malloc(batch);
  for (size_t first = 0; first < n; first += batch) {
    const size_t size = n - first < batch ? n - first : batch;
    for (size_t i = 0; i < count; ++i)
      memcpy(residues + i * size, gel(rows, i + 1) + 1 + first, size * sizeof(long));
    sunzi_detail_pari_call call = sunzi_detail_pari_prepare(magnitudes, residues, size, basis);
    call.m = limbs, call.negative = negative, call.range = range;
    sunzi_detail_pari_run(sunzi_detail_pari_reconstruct, &call);
    sunzi_detail_pari_end(&call);
    for (size_t k = 0; k < size; ++k) {
      memcpy(gel(xs, first + k + 1) + 2, magnitudes + k * limbs, limbs * sizeof(long));
      sunzi_detail_pari_finish(gel(xs, first + k + 1), limbs, negative[k]);
    }
  }
  set_avma(scratch);
  return xs;
}

/* As ZM_mul. */
static inline GEN sunzi_pari_matrix_mul(GEN a, GEN b, const sunzi_options *options) {
  const long m = sunzi_detail_pari_rows(a), k = sunzi_detail_pari_rows(b), n = lg(b) - 1;
  if (n != 0 && lg(a) - 1 != k)
    pari_err_DIM("sunzi");
  if (n == 0)
    return cgetg(1, t_MAT);
  const pari_sp top = avma;
  mpz_ptr left = sunzi_detail_pari_matrix_views(a, m), right = sunzi_detail_pari_matrix_views(b, k);
  mpz_ptr product = sunzi_detail_pari_structs((size_t)(m * n));
  for (long e = 0; e < m * n; ++e)
    mpz_init(product + e);
  sunzi_detail_pari_call call = sunzi_detail_pari_prepare(product, left, (size_t)n, options);
  call.second = right, call.m = (size_t)m, call.k = (size_t)k;
  sunzi_detail_pari_run(sunzi_detail_pari_mul, &call);
  return gerepileupto(top, sunzi_detail_pari_take(product, m, n, &call));
}

/* As ZM_det. */
static inline GEN sunzi_pari_matrix_det(GEN a, const sunzi_options *options) {
  const long n = sunzi_detail_pari_rows(a);
  if (lg(a) - 1 != n)
    pari_err_DIM("sunzi");
  const pari_sp top = avma;
  mpz_ptr views = sunzi_detail_pari_matrix_views(a, n);
  mpz_t det;
  mpz_init(det);
  sunzi_options *watching = NULL;
  if (options == NULL && PARI_SIGINT_block == 0 && sunzi_options_create(&watching) == SUNZI_OK)
    sunzi_options_set_progress(watching, sunzi_pari_is_interrupted, NULL);
  sunzi_detail_pari_call call = sunzi_detail_pari_prepare(det, views, (size_t)n, watching != NULL ? watching : options);
  sunzi_detail_pari_run(sunzi_detail_pari_det, &call);
  sunzi_options_destroy(watching);
  /* If the handler returns, the second run goes to its end, so that a repeating timer cannot starve it. */
  if (watching != NULL && call.status == SUNZI_CANCELLED) {
    call.status = SUNZI_OK, call.plan = NULL;
    sunzi_detail_pari_end(&call);
    sunzi_detail_pari_run(sunzi_detail_pari_det, &call);
  }
  GEN matrix = sunzi_detail_pari_take(det, 1, 1, &call);
  return gerepileuptoint(top, gcoeff(matrix, 1, 1));
}

/* NOLINTEND(modernize-use-nullptr) */
#endif

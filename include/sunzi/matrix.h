/* Products and determinants. A matrix is row-major: entry (i, j) of `a` is the initialised struct a[i * lda + j].
 *
 * SUNZI_INVALID_ARGUMENT  a matrix of several rows has a leading dimension below its number of columns
 * SUNZI_TOO_LARGE         a matrix spans more than 2^48 structs, or a factor has an entry of more than 2^29 limbs */
#ifndef SUNZI_MATRIX_H
#define SUNZI_MATRIX_H

#include <sunzi/core.h>

#ifdef __cplusplus
extern "C" {
#endif

/* c (m x n) = a (m x k) * b (k x n). c may overlap them. Residues and spectra count towards the memory budget, and the
 * work is cut into blocks that fit. After SUNZI_OUT_OF_MEMORY the entries of c are valid but unspecified, unless it
 * overlaps a factor. */
SUNZI_API sunzi_status sunzi_matrix_mul(mpz_ptr c, size_t ldc, mpz_srcptr a, size_t lda, mpz_srcptr b, size_t ldb,
                                        size_t m, size_t k, size_t n, const sunzi_options *options);

/* The determinant of an n x n matrix, proved. It may replace an entry. It uses the options' threads and memory budget,
 * though none is too small, and reports progress in units of its own. */
SUNZI_API sunzi_status sunzi_matrix_det(mpz_ptr det, mpz_srcptr a, size_t lda, size_t n, const sunzi_options *options);

/* The same, in lowest terms, for entries that need not be.
 *
 * SUNZI_INVALID_ARGUMENT  a denominator is 0 */
SUNZI_API sunzi_status sunzi_matrix_det_rational(mpq_ptr det, mpq_srcptr a, size_t lda, size_t n,
                                                 const sunzi_options *options);

/* These stop once random primes agree, which is sooner where the determinant is far below Hadamard's bound. For any
 * matrix, the chance of a wrong result is at most failure_probability, which is in (0, 1). */
SUNZI_API sunzi_status sunzi_matrix_det_probable(mpz_ptr det, mpz_srcptr a, size_t lda, size_t n,
                                                 double failure_probability, const sunzi_options *options);
SUNZI_API sunzi_status sunzi_matrix_det_rational_probable(mpq_ptr det, mpq_srcptr a, size_t lda, size_t n,
                                                          double failure_probability, const sunzi_options *options);

#ifdef __cplusplus
}
#endif

#endif

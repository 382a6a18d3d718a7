/* Rationals to residues, and back. In every reconstruction u has any sign and size, m >= 1, and an output may be part
 * of an input.
 *
 * SUNZI_NO_SOLUTION       there is no such fraction
 * SUNZI_INVALID_ARGUMENT  m is not positive, a bound is negative, or 2 max_num max_den >= m
 * SUNZI_TOO_LARGE         m has more than 2^29 limbs */
#ifndef SUNZI_RATIONAL_H
#define SUNZI_RATIONAL_H

#include <sunzi/basis.h>

#ifdef __cplusplus
extern "C" {
#endif

/* q = n/d in lowest terms with n = d u mod m, |n| <= max_num, 0 < d <= max_den and gcd(d, m) = 1, where
 * 2 max_num max_den < m. A NULL bound means floor(sqrt((m - 1) / 2)). */
SUNZI_API sunzi_status sunzi_rational_reconstruct(mpq_ptr q, mpz_srcptr u, mpz_srcptr m, mpz_srcptr max_num,
                                                  mpz_srcptr max_den);

/* The same for each of n adjacent integers, and many times faster where the denominators have much in common. The
 * message of SUNZI_NO_SOLUTION names the first entry that has none. */
SUNZI_API sunzi_status sunzi_rational_reconstruct_vector(mpq_ptr qs, mpz_srcptr us, size_t n, mpz_srcptr m,
                                                         mpz_srcptr max_num, mpz_srcptr max_den);

/* For a u that may be wrong modulo some primes of m. q = n/d is right modulo m/wrong, where `wrong` is the product of
 * those primes, 1 if there are none. It is found if |n| wrong <= max_num and d wrong <= max_den. */
SUNZI_API sunzi_status sunzi_rational_reconstruct_tolerant(mpq_ptr q, mpz_ptr wrong, mpz_srcptr u, mpz_srcptr m,
                                                           mpz_srcptr max_num, mpz_srcptr max_den);

/* For unknown bounds: the fraction that comes before the largest quotient in Euclid's algorithm on m and u, the first
 * if several are equal, provided that this is at least 2^margin_bits and gcd(d, m) = 1. For u = 0 the quotient counts
 * as m. It is about m / (|n| d), so a wrong answer to a random u has a chance near log2(m) 2^-margin_bits. */
SUNZI_API sunzi_status sunzi_rational_reconstruct_unbounded(mpq_ptr q, mpz_srcptr u, mpz_srcptr m, size_t margin_bits);

/* As sunzi_reduce_batch, for n adjacent mpq structs, which need not be in lowest terms. `bad` gets a flag for each
 * modulus: 1 if it shares a factor with a denominator, and otherwise 0. The residues that do not exist come out as 0.
 *
 * SUNZI_INVALID_ARGUMENT  a denominator is 0 */
SUNZI_API sunzi_status sunzi_reduce_rationals(uint64_t *residues, size_t stride, unsigned char *bad, mpq_srcptr qs,
                                              size_t n, const sunzi_basis *basis);

#ifdef __cplusplus
}
#endif

#endif

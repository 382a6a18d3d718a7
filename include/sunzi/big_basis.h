/* Both directions for fixed moduli of any size, with product M. For moduli that are used once, see sunzi/solve.h. */
#ifndef SUNZI_BIG_BASIS_H
#define SUNZI_BIG_BASIS_H

#include <sunzi/core.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The moduli with their product tree. Any number of threads may use one at once. */
typedef struct sunzi_big_basis sunzi_big_basis;

/* Copies `count` adjacent integers, which are coprime or not. None at all gives M = 1. The options' threads, engine and
 * leaf size apply. The tree takes about log2(count) + 10 times the bytes of the moduli, and stored spectra take some of
 * what that leaves of the budget. After a failure *out is NULL.
 *
 * SUNZI_INVALID_ARGUMENT  a modulus is not positive
 * SUNZI_TOO_LARGE         the moduli have more than 2^29 limbs together, or the tree is beyond the memory budget */
SUNZI_API sunzi_status sunzi_big_basis_create(sunzi_big_basis **out, mpz_srcptr moduli, size_t count,
                                              const sunzi_options *options);
/* Accepts NULL. */
SUNZI_API void sunzi_big_basis_destroy(sunzi_big_basis *basis);

/* Read-only, and lasts as long as the basis. A NULL basis gives NULL. */
SUNZI_API mpz_srcptr sunzi_big_basis_product(const sunzi_big_basis *basis);

/* As sunzi_reduce_batch and sunzi_reconstruct_batch, on arrays of initialised mpz structs: integer k modulo modulus i
 * is residues[i * stride + k]. Residues going in have any sign and size. After SUNZI_OUT_OF_MEMORY the outputs are
 * valid but unspecified.
 *
 * SUNZI_NOT_COPRIME  when reconstructing: two moduli share a factor */
SUNZI_API sunzi_status sunzi_big_reduce(mpz_ptr residues, size_t stride, mpz_srcptr xs, size_t n,
                                        const sunzi_big_basis *basis);
SUNZI_API sunzi_status sunzi_big_reconstruct(mpz_ptr xs, mpz_srcptr residues, size_t stride, size_t n,
                                             sunzi_range range, const sunzi_big_basis *basis);

/* rs[i] = (M / m_i) mod m_i. Its gcd with m_i is what that modulus shares with all the others, so this is a batch GCD
 * with no tree of squares. */
SUNZI_API sunzi_status sunzi_big_cofactors(mpz_ptr rs, const sunzi_big_basis *basis);

#ifdef __cplusplus
}
#endif

#endif

/* Chinese remaindering for polynomials modulo a prime word. Coefficients come lowest first. Any word is taken modulo
 * the prime, and results are in [0, prime). A basis is immutable, so any number of threads may share one. */
#ifndef SUNZI_POLY_H
#define SUNZI_POLY_H

#include <sunzi/core.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct sunzi_poly_basis sunzi_poly_basis;

/* `count` monic moduli, one after another, each with its degree + 1 coefficients. It takes time quadratic in the degree
 * of each modulus, and nearly linear in their number. It uses the options' threads and memory budget. After a failure
 * *out is NULL.
 *
 * SUNZI_INVALID_ARGUMENT  the prime is not one, or a modulus has degree 0 or is not monic
 * SUNZI_NOT_COPRIME       two moduli share a factor
 * SUNZI_TOO_LARGE         the degrees add up to more than 2^28, or the tables pass the memory budget */
SUNZI_API sunzi_status sunzi_poly_basis_create(sunzi_poly_basis **out, const uint64_t *coefficients,
                                               const size_t *degrees, size_t count, uint64_t prime,
                                               const sunzi_options *options);

/* The moduli x - points[i], on which reducing evaluates and reconstructing interpolates. SUNZI_NOT_COPRIME names a
 * repeated point. */
SUNZI_API sunzi_status sunzi_poly_basis_create_points(sunzi_poly_basis **out, const uint64_t *points, size_t count,
                                                      uint64_t prime, const sunzi_options *options);

/* Accepts NULL. */
SUNZI_API void sunzi_poly_basis_destroy(sunzi_poly_basis *basis);

/* The sum of the degrees; 0 for NULL. */
SUNZI_API size_t sunzi_poly_basis_degree(const sunzi_poly_basis *basis);

/* The remainders of f, which has any length, one after another, each with as many coefficients as its modulus has
 * degree. Here and below, the output may overlap the input. */
SUNZI_API sunzi_status sunzi_poly_reduce(uint64_t *remainders, const uint64_t *f, size_t length,
                                         const sunzi_poly_basis *basis);

/* The one f with those remainders and as many coefficients. */
SUNZI_API sunzi_status sunzi_poly_reconstruct(uint64_t *f, const uint64_t *remainders, const sunzi_poly_basis *basis);

#ifdef __cplusplus
}
#endif

#endif

/* Products and division of large integers. */
#ifndef SUNZI_MUL_H
#define SUNZI_MUL_H

#include <sunzi/core.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The longest product, in limbs (16 GiB). Beyond it a call gives SUNZI_TOO_LARGE, before it reads any operand. */
#define SUNZI_MAX_PRODUCT_LIMBS ((size_t)1 << 31)

/* r gets the an + bn limbs of a * b. The operands come in either order, and may have leading zeros or no limbs at all.
 * They may overlap each other; with a == b and an == bn the product is a square, which costs less. If r overlaps
 * either, the call gives SUNZI_INVALID_ARGUMENT. After SUNZI_OUT_OF_MEMORY, r may hold anything. */
SUNZI_API sunzi_status sunzi_mul(mp_limb_t *r, const mp_limb_t *a, size_t an, const mp_limb_t *b, size_t bn,
                                 const sunzi_options *options);

/* r = a * b in [0, 2^f - 1), for f from 1 to 32 * SUNZI_MAX_PRODUCT_LIMBS and operands of any sign and size. As in
 * GMP, r may be a or b. */
SUNZI_API sunzi_status sunzi_mulmod_2expm1(mpz_ptr r, mpz_srcptr a, mpz_srcptr b, size_t f,
                                           const sunzi_options *options);

/* An operand with its spectra, so that each product by it takes two transforms in place of three. Any number of
 * threads may use one at once. */
typedef struct sunzi_prepared sunzi_prepared;

/* Copies b, and plans for partners of about `an` limbs. The options also govern every product by it. Spectra that do
 * not fit the memory budget are left out, and the products then run as sunzi_mul does; the copy of b is not counted.
 * After a failure *out is NULL. */
SUNZI_API sunzi_status sunzi_prepared_create(sunzi_prepared **out, const mp_limb_t *b, size_t bn, size_t an,
                                             const sunzi_options *options);
/* Accepts NULL. */
SUNZI_API void sunzi_prepared_destroy(sunzi_prepared *prepared);

/* As sunzi_mul, by the prepared b. `an` need not be the length that was planned for. */
SUNZI_API sunzi_status sunzi_mul_prepared(mp_limb_t *r, const mp_limb_t *a, size_t an, const sunzi_prepared *b);

/* r is the product of `count` adjacent integers of any sign, or 1 if there are none. It may be one of them.
 *
 * SUNZI_TOO_LARGE  they have more than 2^30 limbs together */
SUNZI_API sunzi_status sunzi_product(mpz_ptr r, mpz_srcptr xs, size_t count, const sunzi_options *options);

/* A divisor with its reciprocal and their spectra. Any number of threads may use one at once. */
typedef struct sunzi_divisor sunzi_divisor;

/* Copies d. The options also govern every division by it. After a failure *out is NULL.
 *
 * SUNZI_INVALID_ARGUMENT  d is not positive
 * SUNZI_TOO_LARGE         d has more than 2^29 limbs */
SUNZI_API sunzi_status sunzi_divisor_create(sunzi_divisor **out, mpz_srcptr d, const sunzi_options *options);
/* Accepts NULL. */
SUNZI_API void sunzi_divisor_destroy(sunzi_divisor *divisor);

/* x = q d + r with r in [0, d), as mpz_fdiv_qr gives, for x of any sign and size. Either output may be NULL, or x.
 *
 * SUNZI_INVALID_ARGUMENT  q and r are the same integer */
SUNZI_API sunzi_status sunzi_divide(mpz_ptr q, mpz_ptr r, mpz_srcptr x, const sunzi_divisor *divisor);

#ifdef __cplusplus
}
#endif

#endif

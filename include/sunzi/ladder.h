/* The radix ladder: a vector of integers known modulo more and more moduli, in linear space and quasi-linear time.
 *
 * The moduli are positive, of any size, and pairwise coprime. They are joined late, so SUNZI_NOT_COPRIME comes from
 * whichever call first joins two that are not, and from sunzi_ladder_get at the latest. Residues have any sign and
 * size. An array has one entry for each of the vector's. One thread at a time may use a ladder. */
#ifndef SUNZI_LADDER_H
#define SUNZI_LADDER_H

#include <sunzi/layout.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct sunzi_ladder sunzi_ladder;

/* Starts at 0 modulo 1. After a failure *out is NULL. */
SUNZI_API sunzi_status sunzi_ladder_create(sunzi_ladder **out, size_t length, const sunzi_options *options);
/* Accepts NULL. */
SUNZI_API void sunzi_ladder_destroy(sunzi_ladder *ladder);

SUNZI_API sunzi_status sunzi_ladder_insert(sunzi_ladder *ladder, mpz_srcptr residues, mpz_srcptr modulus);
SUNZI_API sunzi_status sunzi_ladder_insert_words(sunzi_ladder *ladder, const uint64_t *residues, uint64_t modulus);

/* Moves all that `from` holds to another ladder of the same length. After a failure the two still hold it together. */
SUNZI_API sunzi_status sunzi_ladder_merge(sunzi_ladder *ladder, sunzi_ladder *from);

/* The vector, and the product of the moduli unless `modulus` is NULL. More may be inserted afterwards. */
SUNZI_API sunzi_status sunzi_ladder_get(mpz_ptr xs, mpz_ptr modulus, sunzi_range range, sunzi_ladder *ladder);

/* One more modulus with no ladder, on the caller's own n integers, which are known modulo `modulus` and have any sign
 * and size. Afterwards they also have the given residues modulo m, and are in the range modulo the product of the two.
 * The caller then multiplies its modulus by m, so several vectors may share one. In the layout, i is 0.
 *
 * Unless `changed` is NULL, it is set to the number of entries whose value changed. A negative value settles only in a
 * signed range. Any failure leaves the integers as they were. The time for k moduli is quadratic in k, so beyond some
 * hundreds a ladder is faster.
 *
 * SUNZI_INVALID_ARGUMENT  either modulus is not positive, or `modulus` is one of the integers
 * SUNZI_NOT_COPRIME       they share a factor */
SUNZI_API sunzi_status sunzi_join_modulus(mpz_ptr xs, size_t *changed, mpz_srcptr modulus, const void *residues,
                                          sunzi_layout layout, size_t n, uint64_t m, sunzi_range range);

#ifdef __cplusplus
}
#endif

#endif

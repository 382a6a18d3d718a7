/* Base extension: from residues on a basis with product M to residues on other moduli, without forming the integers.
 *
 * Every result is exact. For that, an integer within 2^-25 M of an end of its range may be reconstructed in full, at
 * about three times the cost. So small values are better taken in a signed range; and the time depends on the data, as
 * everywhere in this library. */
#ifndef SUNZI_EXTENSION_H
#define SUNZI_EXTENSION_H

#include <sunzi/layout.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Any number of threads may use one at once. */
typedef struct sunzi_extension sunzi_extension;

/* The extension takes x to floor(x * numerator / denominator + 1/2), modulo each of the moduli. NULL means 1. The
 * numerator has any sign. The moduli are any words from 1, and may share factors with each other and with M. All are
 * copied. The basis must outlive the extension, which has its threads, and a budget of the same size. After a failure
 * *out is NULL.
 *
 * SUNZI_INVALID_ARGUMENT  a modulus is 0, or the denominator is not positive
 * SUNZI_TOO_LARGE         more than 2^26 moduli */
SUNZI_API sunzi_status sunzi_extension_create(sunzi_extension **out, const uint64_t *moduli, size_t count,
                                              mpz_srcptr numerator, mpz_srcptr denominator, const sunzi_basis *from);
/* Accepts NULL. */
SUNZI_API void sunzi_extension_destroy(sunzi_extension *extension);

/* Each of the n integers is taken in the range. An integer's results may lie over its own residues, so a call can work
 * in place. After SUNZI_OUT_OF_MEMORY the outputs are valid but unspecified. */
SUNZI_API sunzi_status sunzi_extend(void *out, sunzi_layout out_layout, const void *residues, sunzi_layout layout,
                                    size_t n, sunzi_range range, const sunzi_extension *extension);

#ifdef __cplusplus
}
#endif

#endif

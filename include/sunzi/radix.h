/* Radix conversion. A base is any word from 2 up. Digits are words, lowest first, and stand for the magnitude alone.
 *
 * SUNZI_INVALID_ARGUMENT  the base is below 2
 * SUNZI_TOO_LARGE         the integer has more than 2^29 limbs, or that many digits could make one */
#ifndef SUNZI_RADIX_H
#define SUNZI_RADIX_H

#include <sunzi/core.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The number of digits of x, or one more, as from mpz_sizeinbase. It is 1 for zero, and 0 if x is NULL or the base is
 * below 2. */
SUNZI_API size_t sunzi_digit_count(mpz_srcptr x, uint64_t base);

/* Writes `count` digits, with zeros on top. SUNZI_INVALID_ARGUMENT if x has more. */
SUNZI_API sunzi_status sunzi_to_digits(uint64_t *digits, size_t count, mpz_srcptr x, uint64_t base,
                                       const sunzi_options *options);

/* No digits give 0. SUNZI_INVALID_ARGUMENT names the first digit that is not below the base. */
SUNZI_API sunzi_status sunzi_from_digits(mpz_ptr x, const uint64_t *digits, size_t count, uint64_t base,
                                         const sunzi_options *options);

/* The text of mpz_get_str, with its sign and its null. SUNZI_INVALID_ARGUMENT unless `size` is at least
 * mpz_sizeinbase(x, 10) + 2. */
SUNZI_API sunzi_status sunzi_to_decimal(char *text, size_t size, mpz_srcptr x, const sunzi_options *options);

/* `length` bytes: an optional + or -, then one digit or more. SUNZI_INVALID_ARGUMENT names the first that is anything
 * else, a blank included. */
SUNZI_API sunzi_status sunzi_from_decimal(mpz_ptr x, const char *text, size_t length, const sunzi_options *options);

#ifdef __cplusplus
}
#endif

#endif

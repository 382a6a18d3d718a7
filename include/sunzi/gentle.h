/* Gentle moduli: numbers 2^(s w) - epsilon^2 with a small epsilon, which split into s coprime word-size moduli. A basis
 * of them converts with a fraction of the products. A row is epsilon, then its s moduli. */
#ifndef SUNZI_GENTLE_H
#define SUNZI_GENTLE_H

#include <sunzi/basis.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Takes rows from the built-in table with the largest moduli below 2^modulus_bits, until M >= 2^capacity_bits. If the
 * table runs out, or there is none, the largest primes below 2^modulus_bits that divide no row follow. The moduli are
 * the same on every machine, and may be composite. They gain in batches of some thousand bits, and not for single
 * integers. It fails as sunzi_basis_create_primes does. */
SUNZI_API sunzi_status sunzi_basis_create_gentle(sunzi_basis **out, size_t capacity_bits, unsigned modulus_bits,
                                                 const sunzi_options *options);

/* The same from the tables whose moduli are all prime. */
SUNZI_API sunzi_status sunzi_basis_create_gentle_primes(sunzi_basis **out, size_t capacity_bits, unsigned modulus_bits,
                                                        const sunzi_options *options);

/* A table's first line is this and the number of its format. */
#define SUNZI_GENTLE_TABLE_MARK "# sunzi gentle table, format "

/* Takes the moduli of a table as `sunzi gentle` prints it: `length` bytes with a row on each line, in decimal, between
 * blanks. `#` starts a comment. Every row is verified, and the message of a failure names its line, from 1. After a
 * failure *out is NULL.
 *
 * SUNZI_INVALID_ARGUMENT  no rows, a line that is no row or does not multiply out, or a later format
 * SUNZI_NOT_COPRIME       two moduli share a factor
 * SUNZI_TOO_LARGE         as for sunzi_basis_create */
SUNZI_API sunzi_status sunzi_basis_create_from_table(sunzi_basis **out, const char *text, size_t length,
                                                     const sunzi_options *options);

enum {
  SUNZI_GENTLE_ALL_PRIME = 1, /* every modulus is prime */
  SUNZI_GENTLE_HALVES = 2,    /* every modulus divides 2^(s w / 2) - epsilon or 2^(s w / 2) + epsilon */
  SUNZI_GENTLE_COPRIME = 4    /* the row is coprime to all those given before it, so that together they are a basis */
};

typedef struct {
  unsigned factors;        /* s: even, from 2 to 16 */
  unsigned digit_bits;     /* w, with s w <= 384 */
  unsigned max_bits;       /* every modulus is above 1 and below 2^max_bits, where max_bits <= 64 */
  unsigned min_prime_bits; /* no prime factor is below 2^min_prime_bits */
  unsigned filters;        /* any of SUNZI_GENTLE_*, joined by | */
  uint64_t first, limit;   /* first <= epsilon < limit */
} sunzi_gentle_query;

/* The row lasts for the call. Returning anything but 0 ends the hunt, with SUNZI_OK. */
typedef int (*sunzi_gentle_sink)(void *context, const uint64_t *row);

/* Gives the sink a row for every epsilon that has one, in ascending order, on the caller's thread. A row's moduli
 * ascend, and the largest is as small as it can be. Memory does not depend on the limit, except that
 * SUNZI_GENTLE_COPRIME remembers the rows given. It uses the options' threads and progress, which counts epsilons;
 * with halves of more than 150 bits, one of them can take seconds.
 *
 * SUNZI_INVALID_ARGUMENT  a parameter is out of range, or they leave no room for any row
 * SUNZI_CANCELLED         by the progress callback */
SUNZI_API sunzi_status sunzi_gentle_hunt(sunzi_gentle_sink sink, void *context, const sunzi_gentle_query *query,
                                         const sunzi_options *options);

#ifdef __cplusplus
}
#endif

#endif

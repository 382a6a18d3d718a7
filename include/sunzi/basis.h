/* Integers to residues and back, for fixed word-size moduli with product M. */
#ifndef SUNZI_BASIS_H
#define SUNZI_BASIS_H

#include <sunzi/core.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Fixed moduli with their tables. Any number of threads may use one basis at once. Calls add tables as those come to
 * pay, so a basis that is used once builds no large ones. All stay within the budget, and other threads that need a
 * table wait while it is built. */
typedef struct sunzi_basis sunzi_basis;

/* Takes any pairwise coprime moduli in [1, 2^64): even, composite, of mixed sizes. They are copied, and keep their
 * order. No moduli at all gives M = 1. After a failure *out is NULL.
 *
 * SUNZI_INVALID_ARGUMENT  a modulus is 0
 * SUNZI_NOT_COPRIME       two moduli share a factor; the message names them and the factor
 * SUNZI_TOO_LARGE         more than 2^26 moduli, or tables beyond the memory budget */
SUNZI_API sunzi_status sunzi_basis_create(sunzi_basis **out, const uint64_t *moduli, size_t count,
                                          const sunzi_options *options);

/* Takes the primes below 2^modulus_bits, from the largest down, until M >= 2^capacity_bits; so they are the same on
 * every machine. A signed value of b bits needs a capacity of b + 1. After a failure *out is NULL.
 *
 * SUNZI_INVALID_ARGUMENT  modulus_bits is not in [2, 64], or there are too few such primes
 * SUNZI_TOO_LARGE         capacity_bits > 2^30, or tables beyond the memory budget */
SUNZI_API sunzi_status sunzi_basis_create_primes(sunzi_basis **out, size_t capacity_bits, unsigned modulus_bits,
                                                 const sunzi_options *options);

/* Gives the sink the same primes in turn, with no basis and in constant memory, until it returns anything but 0. It
 * fails as above, and only before the first. */
typedef int (*sunzi_prime_sink)(void *context, uint64_t prime);
SUNZI_API sunzi_status sunzi_list_primes(sunzi_prime_sink sink, void *context, size_t capacity_bits,
                                         unsigned modulus_bits);

/* The kinds of call. Each has tables of its own. */
enum {
  SUNZI_REDUCE_ONE = 1,
  SUNZI_REDUCE_BATCH = 2,
  SUNZI_RECONSTRUCT_ONE = 4,
  SUNZI_RECONSTRUCT_BATCH = 8,
  SUNZI_EVERY_USE = 15
};

/* Builds at once the tables that steady use would earn, for the kinds of call whose flags are in `uses`. Those calls
 * then run at full speed from the first. A batch is three integers or more. Results are the same without it.
 *
 * SUNZI_INVALID_ARGUMENT  an unknown flag
 * SUNZI_OUT_OF_MEMORY     the basis stays usable */
SUNZI_API sunzi_status sunzi_basis_prepare(const sunzi_basis *basis, unsigned uses);

/* Accepts NULL. */
SUNZI_API void sunzi_basis_destroy(sunzi_basis *basis);

/* The number of moduli, the moduli, and M (read-only; mpz_size gives its length). The pointers last as long as the
 * basis. A NULL basis gives 0 or NULL. */
SUNZI_API size_t sunzi_basis_count(const sunzi_basis *basis);
SUNZI_API const uint64_t *sunzi_basis_moduli(const sunzi_basis *basis);
SUNZI_API mpz_srcptr sunzi_basis_product(const sunzi_basis *basis);

/* The bytes that the basis holds now, rounded up. They grow as calls add tables. A NULL basis gives 0. */
SUNZI_API size_t sunzi_basis_bytes(const sunzi_basis *basis);

/* The plan as lines of text for people; the wording may change. As with snprintf, it writes at most `size` bytes, the
 * last of them 0, and returns the full length. A NULL basis gives "". */
SUNZI_API size_t sunzi_basis_describe(char *text, size_t size, const sunzi_basis *basis);

/* In all the conversions, integers going in have any sign and size. Residues come out in [0, m); going in, any 64-bit
 * value is taken modulo m. Outputs do not overlap inputs. An array with no elements may be NULL. Any other NULL, a
 * short stride, too few limbs or an unknown range gives SUNZI_INVALID_ARGUMENT, and lengths that no array can have give
 * SUNZI_TOO_LARGE. After SUNZI_OUT_OF_MEMORY, a call on a tree or on several threads leaves valid but unspecified
 * outputs. */

/* One integer; residues has one entry per modulus. */
SUNZI_API sunzi_status sunzi_reduce(uint64_t *residues, mpz_srcptr x, const sunzi_basis *basis);
SUNZI_API sunzi_status sunzi_reconstruct(mpz_ptr x, const uint64_t *residues, sunzi_range range,
                                         const sunzi_basis *basis);

/* Batches hold one row per modulus: integer k modulo modulus i is residues[i * stride + k], stride >= n. The gaps
 * between rows are neither read nor written. xs points to n adjacent, initialised mpz structs. */
SUNZI_API sunzi_status sunzi_reduce_batch(uint64_t *residues, size_t stride, mpz_srcptr xs, size_t n,
                                          const sunzi_basis *basis);
SUNZI_API sunzi_status sunzi_reconstruct_batch(mpz_ptr xs, const uint64_t *residues, size_t stride, size_t n,
                                               sunzi_range range, const sunzi_basis *basis);

/* The same on zero-padded magnitudes: integer k is at xs + k * limbs, least significant limb first, and is negative
 * if negative[k] is not 0. `negative` may be NULL where no sign is needed: to reduce values that are not negative, or
 * to reconstruct in SUNZI_UNSIGNED. To reconstruct, `limbs` is at least the length of M; flags come out as 0 or 1. */
SUNZI_API sunzi_status sunzi_reduce_limbs(uint64_t *residues, size_t stride, const mp_limb_t *xs, size_t limbs,
                                          const unsigned char *negative, size_t n, const sunzi_basis *basis);
SUNZI_API sunzi_status sunzi_reconstruct_limbs(mp_limb_t *xs, size_t limbs, unsigned char *negative,
                                               const uint64_t *residues, size_t stride, size_t n, sunzi_range range,
                                               const sunzi_basis *basis);

#ifdef __cplusplus
}
#endif

#endif

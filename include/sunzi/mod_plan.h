/* The integers of a basis with product M, modulo an N of any size, without forming them. Results are in [0, N). */
#ifndef SUNZI_MOD_PLAN_H
#define SUNZI_MOD_PLAN_H

#include <sunzi/layout.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Any number of threads may use one at once. Its tables are built by the first calls that need them. */
typedef struct sunzi_mod_plan sunzi_mod_plan;

/* N is copied, and may share factors with M. The basis must outlive the plan, which has its threads, and a budget of
 * the same size. After a failure *out is NULL.
 *
 * SUNZI_INVALID_ARGUMENT  N is not positive
 * SUNZI_TOO_LARGE         N has more than 2^29 limbs */
SUNZI_API sunzi_status sunzi_mod_plan_create(sunzi_mod_plan **out, mpz_srcptr modulus, const sunzi_basis *basis);
/* Accepts NULL. */
SUNZI_API void sunzi_mod_plan_destroy(sunzi_mod_plan *plan);

/* Each of the n integers is taken in the range, and then modulo N. One within 2^-25 M of an end of the range may cost a
 * full reconstruction, so small values are better taken in a signed range. `limbs` is at least the length of N, and
 * result k is at xs + k * limbs. After SUNZI_OUT_OF_MEMORY the outputs are valid but unspecified. */
SUNZI_API sunzi_status sunzi_reconstruct_mod(mpz_ptr xs, const void *residues, sunzi_layout layout, size_t n,
                                             sunzi_range range, const sunzi_mod_plan *plan);
SUNZI_API sunzi_status sunzi_reconstruct_mod_limbs(mp_limb_t *xs, size_t limbs, const void *residues,
                                                   sunzi_layout layout, size_t n, sunzi_range range,
                                                   const sunzi_mod_plan *plan);

/* The same for a vector whose images come one at a time, and are not kept. Each entry takes the limbs of N and four
 * more, however many moduli there are. One thread at a time may use a stream, and any failure leaves it as it was. It
 * cannot be saved or merged. */
typedef struct sunzi_stream sunzi_stream;

/* The plan must outlive the stream. After a failure *out is NULL. */
SUNZI_API sunzi_status sunzi_stream_create(sunzi_stream **out, size_t length, const sunzi_mod_plan *plan);
/* Accepts NULL. */
SUNZI_API void sunzi_stream_destroy(sunzi_stream *stream);

/* The vector modulo the basis's modulus number `index`, in any order. In the layout, i is 0.
 *
 * SUNZI_INVALID_ARGUMENT  there is no such modulus, or its image was put before */
SUNZI_API sunzi_status sunzi_stream_put(sunzi_stream *stream, const void *residues, sunzi_layout layout, size_t index);

/* The n entries from `first` on, each taken in (-M/2, M/2). The images are gone, so one within 2^-36 M of an end may be
 * refused; it is never wrong.
 *
 * SUNZI_INVALID_ARGUMENT  an image is missing, or there are not so many entries
 * SUNZI_NO_SOLUTION       an entry is too near an end */
SUNZI_API sunzi_status sunzi_stream_get(mpz_ptr xs, size_t first, size_t n, const sunzi_stream *stream);

#ifdef __cplusplus
}
#endif

#endif

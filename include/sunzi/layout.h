/* Batches whose residues lie as the caller keeps them. */
#ifndef SUNZI_LAYOUT_H
#define SUNZI_LAYOUT_H

#include <sunzi/basis.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Going in, any value of the type is taken modulo m, and a double may be an integer of any sign and size. */
typedef enum {
  SUNZI_RESIDUE_UINT64,         /* comes out in [0, m) */
  SUNZI_RESIDUE_UINT32,         /* the same, for m <= 2^32 */
  SUNZI_RESIDUE_DOUBLE,         /* the same, for m <= 2^53 */
  SUNZI_RESIDUE_BALANCED_DOUBLE /* comes out in (-m/2, m/2], for m <= 2^53 */
} sunzi_residue_type;

/* Where integer k modulo modulus i is, given a call's argument `residues`. T is the type. An array of pointers is never
 * written, so an output of type T *const * may be cast to void *. */
typedef enum {
  SUNZI_BY_MODULUS,          /* ((T *)residues)[i * stride + offset + k * step] */
  SUNZI_BY_INTEGER,          /* ((T *)residues)[k * stride + offset + i * step] */
  SUNZI_POINTER_PER_MODULUS, /* ((T **)residues)[i][offset + k * step] */
  SUNZI_POINTER_PER_INTEGER  /* ((T **)residues)[k][offset + i * step] */
} sunzi_arrangement;

/* It is passed by value, and will never grow. Rows do not overlap, and gaps are neither read nor written.
 *
 * Every call that takes a layout may give SUNZI_INVALID_ARGUMENT, with a message that names what is wrong:
 *   - an unknown type or arrangement, a short stride, or a null row;
 *   - a modulus that is too large for the type;
 *   - a double that is no integer. That is found on the way, so the outputs are then valid but unspecified, unless the
 *     call promises more. */
typedef struct {
  sunzi_residue_type type;
  sunzi_arrangement arrangement;
  size_t stride; /* 0 means that each row follows the one before. With pointers it is not read. */
  size_t offset;
  size_t step; /* 0 means 1 */
} sunzi_layout;

static inline sunzi_layout sunzi_layout_of(sunzi_residue_type type, sunzi_arrangement arrangement, size_t stride) {
  const sunzi_layout layout = {type, arrangement, stride, 0, 0};
  return layout;
}

/* As sunzi_reduce_batch, sunzi_reconstruct_batch, sunzi_reduce_limbs and sunzi_reconstruct_limbs. A basis with a device
 * uses it only for the layout of those calls. */
SUNZI_API sunzi_status sunzi_reduce_to(void *residues, sunzi_layout layout, mpz_srcptr xs, size_t n,
                                       const sunzi_basis *basis);
SUNZI_API sunzi_status sunzi_reconstruct_from(mpz_ptr xs, const void *residues, sunzi_layout layout, size_t n,
                                              sunzi_range range, const sunzi_basis *basis);
SUNZI_API sunzi_status sunzi_reduce_limbs_to(void *residues, sunzi_layout layout, const mp_limb_t *xs, size_t limbs,
                                             const unsigned char *negative, size_t n, const sunzi_basis *basis);
SUNZI_API sunzi_status sunzi_reconstruct_limbs_from(mp_limb_t *xs, size_t limbs, unsigned char *negative,
                                                    const void *residues, sunzi_layout layout, size_t n,
                                                    sunzi_range range, const sunzi_basis *basis);

/* xs[k] is integer k over `scale`, rounded once, as IEEE 754 rounds to nearest. It may be an infinity.
 *
 * SUNZI_INVALID_ARGUMENT  the scale is not positive and finite */
SUNZI_API sunzi_status sunzi_reconstruct_to_doubles(double *xs, double scale, const void *residues, sunzi_layout layout,
                                                    size_t n, sunzi_range range, const sunzi_basis *basis);

#ifdef __cplusplus
}
#endif

#endif

/* The remaindering loop. A builder names primes, takes the images of a vector modulo each, and knows when it has
 * enough. A controller runs it on a black box, or the host steps it. One thread at a time may call these functions on
 * a builder. After any failure it keeps its images, and may go on. */
#ifndef SUNZI_BUILDER_H
#define SUNZI_BUILDER_H

#include <sunzi/core.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct sunzi_builder sunzi_builder;

/* For `length` integers with |x| < 2^bits, or rationals with |numerator| < 2^num_bits and denominator < 2^den_bits.
 * A bound is at most 2^40 bits, and may be loose under early termination. After a failure *out is NULL.
 * The options' progress counts the bits of the primes' product, out of those that a proof needs. */
SUNZI_API sunzi_status sunzi_builder_create(sunzi_builder **out, size_t length, uint64_t bits,
                                            const sunzi_options *options);
SUNZI_API sunzi_status sunzi_builder_create_rational(sunzi_builder **out, size_t length, uint64_t num_bits,
                                                     uint64_t den_bits, const sunzi_options *options);
/* Accepts NULL. */
SUNZI_API void sunzi_builder_destroy(sunzi_builder *builder);

/* Settings. Each may change between calls. */

/* When to look whether the result has settled. Each of them also ends, with a proof, at the bound. */
typedef enum {
  SUNZI_AT_BOUND, /* never; the default */
  SUNZI_EARLIEST, /* after every prime: the fewest primes, in quadratic time, or cubic for rationals */
  SUNZI_BALANCED, /* when the primes have doubled: the least arithmetic */
  SUNZI_AMORTISED /* when they have grown by an eighth */
} sunzi_termination;

/* The chance of a wrong result is at most failure_probability, which is in (0, 1), and is ignored for SUNZI_AT_BOUND.
 * That holds for any vector within the bounds, if the black box passes over at most half of the primes and its other
 * images are right. */
SUNZI_API sunzi_status sunzi_builder_set_termination(sunzi_builder *builder, sunzi_termination termination,
                                                     double failure_probability);

/* The primes are below 2^modulus_bits, which is from 2 to 64, and 50 by default. SUNZI_AT_BOUND takes them from the
 * largest down. The others draw primes of that length at random. */
SUNZI_API sunzi_status sunzi_builder_set_modulus_bits(sunzi_builder *builder, unsigned modulus_bits);

/* Makes the draws repeatable. By default the seed comes from the system. */
SUNZI_API sunzi_status sunzi_builder_set_seed(sunzi_builder *builder, uint64_t seed);

/* Returns a prime, or 0 if there are no more; one that it has given before is passed over. Only a random prime can test
 * a result. If this one was drawn uniformly from n primes of its length, set *pool to n; otherwise leave it at 1. A
 * source is never called twice at once, and must not throw or jump out. */
typedef uint64_t (*sunzi_prime_source)(void *context, uint64_t *pool);

/* NULL restores the builder's own. */
SUNZI_API sunzi_status sunzi_builder_set_prime_source(sunzi_builder *builder, sunzi_prime_source source, void *context);

/* After so many skips and restarts with no progress, 10,000 by default, the builder gives SUNZI_OUT_OF_PRIMES. */
SUNZI_API sunzi_status sunzi_builder_set_patience(sunzi_builder *builder, uint64_t count);

/* Lets images be wrong without notice, for primes whose product is below 2^wrong_bits. It costs twice that many bits of
 * primes, and needs SUNZI_AT_BOUND. The default is 0. */
SUNZI_API sunzi_status sunzi_builder_set_tolerance(sunzi_builder *builder, uint64_t wrong_bits);

/* Saves to the path whenever an image comes that many seconds after the last save, and at the end of a controller's
 * run, however it ends. The path is copied; NULL stops the saves. */
SUNZI_API sunzi_status sunzi_builder_set_checkpoint(sunzi_builder *builder, const char *path, unsigned seconds);

/* Black boxes */

typedef enum {
  SUNZI_IMAGE_GOOD,
  SUNZI_IMAGE_SKIP,    /* the prime is bad */
  SUNZI_IMAGE_RESTART, /* this image is good, and those of all primes named so far are bad */
  SUNZI_IMAGE_FAILED   /* ends the run with SUNZI_BLACK_BOX_FAILED */
} sunzi_verdict;

/* A controller makes these. Later versions may add fields at the end. */
typedef struct sunzi_image {
  uint64_t prime;
  uint64_t *residues; /* `length` zeros, for the black box to fill; any value is taken modulo the prime */
  size_t length;
  /* Starts at 0. Only the images of the highest grade count, so a degree or a rank here sorts out the bad primes with
   * no state in the black box. That stays right across ranks and checkpoints, as a restart by the box's memory does
   * not. With either, a proof or a probability holds only if some image had the true grade. */
  uint64_t grade;
  /* A long black box may ask this now and then, on the thread that called it, and return SUNZI_IMAGE_SKIP if it says
   * so. */
  int (*is_abandoned)(const struct sunzi_image *image);
  void *controller;
} sunzi_image;

/* It must not throw or jump out, or use the builder. On a worker it has oneTBB's stack: 4 MiB, unless the host has set
 * global_control::thread_stack_size. */
typedef sunzi_verdict (*sunzi_black_box)(void *context, sunzi_image *image);

/* The serial controller or, if the builder's options give threads, the parallel one, which calls the box on several at
 * once. It runs until there is a result. Images count in the order of their primes, so a seed gives the same primes on
 * any number of threads, unless the box restarts or raises its grade.
 *
 * SUNZI_NO_SOLUTION       no vector within the bounds has these images
 * SUNZI_OUT_OF_PRIMES     the source ran dry, or the patience ran out
 * SUNZI_NOT_COPRIME       the source gave composites that share a factor
 * SUNZI_TOO_LARGE         the result takes more than 2^26 primes, or tables beyond the memory budget
 * SUNZI_BLACK_BOX_FAILED, SUNZI_CANCELLED, SUNZI_IO_ERROR */
SUNZI_API sunzi_status sunzi_builder_run(sunzi_builder *builder, sunzi_black_box box, void *context);

/* Steps. They fail as sunzi_builder_run does. */

/* Names a prime, whose verdict the builder now awaits. Several may be out at once. It is 0 if there is a result, or if
 * those that are out must come back first. */
SUNZI_API sunzi_status sunzi_builder_next(uint64_t *prime, sunzi_builder *builder);

/* Takes a verdict, with its residues and grade if it has an image. The prime may also be a new one of the host's own,
 * which tests nothing. A restart or a higher grade undoes a result. */
SUNZI_API sunzi_status sunzi_builder_put(sunzi_builder *builder, sunzi_verdict verdict, uint64_t prime,
                                         const uint64_t *residues, uint64_t grade);

/* Stops waiting for the primes that are out, which will be named again, and saves if a checkpoint is set. */
SUNZI_API sunzi_status sunzi_builder_recall(sunzi_builder *builder);

/* Results */

typedef enum { SUNZI_RUNNING, SUNZI_PROBABLE, SUNZI_PROVED } sunzi_builder_state;

/* A NULL builder gives SUNZI_RUNNING or 0. The count is of the primes whose images are in use. */
SUNZI_API sunzi_builder_state sunzi_builder_get_state(const sunzi_builder *builder);
SUNZI_API size_t sunzi_builder_length(const sunzi_builder *builder);
SUNZI_API size_t sunzi_builder_prime_count(const sunzi_builder *builder);

/* Into `length` adjacent, initialised structs. SUNZI_INVALID_ARGUMENT if there is no result yet, or if a builder of
 * rationals is asked for integers. */
SUNZI_API sunzi_status sunzi_builder_get(mpz_ptr xs, const sunzi_builder *builder);
SUNZI_API sunzi_status sunzi_builder_get_rationals(mpq_ptr qs, const sunzi_builder *builder);

/* The primes whose images the result disagrees with, under a tolerance. They last until the builder changes. */
SUNZI_API const uint64_t *sunzi_builder_wrong_primes(size_t *count, const sunzi_builder *builder);

/* Checkpoints. They hold the images, and none of the settings. */

/* Replaces the file atomically, by way of one whose name has ".tmp" added. It follows symbolic links, and keeps the
 * file's access rights. Anything there but a regular file gives SUNZI_IO_ERROR. */
SUNZI_API sunzi_status sunzi_builder_save(const sunzi_builder *builder, const char *path);

/* Loads a builder that has named no prime yet. It cannot tell whether the black box is the same.
 *
 * SUNZI_IO_ERROR          the file cannot be read
 * SUNZI_INVALID_ARGUMENT  it is no checkpoint, is damaged, has a later format, or is for another length or bound */
SUNZI_API sunzi_status sunzi_builder_resume(sunzi_builder *builder, const char *path);

#ifdef __cplusplus
}
#endif

#endif

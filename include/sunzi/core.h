/* Statuses, options, and facts about the library. */
#ifndef SUNZI_CORE_H
#define SUNZI_CORE_H

#include <gmp.h>
#include <stddef.h>
#include <stdint.h>

#if GMP_NUMB_BITS != 64
#error "sunzi needs a GMP with 64-bit limbs and no nails"
#endif

/* Of these headers. The minor number grows with each addition. */
#define SUNZI_VERSION_MAJOR 1
#define SUNZI_VERSION_MINOR 1

#define SUNZI_API __attribute__((visibility("default")))

#ifdef __cplusplus
extern "C" {
#endif

/* Later versions may add codes. After a failure the outputs are as they were, unless a function says otherwise, and
 * every object stays usable.
 *
 * SUNZI_OUT_OF_MEMORY reports the library's own allocations. GMP makes some for it, and by default aborts if they
 * fail: growing the caller's mpz, the temporaries of its own products and divisions of some thousand limbs or more, and
 * the integers and gcds within sunzi_solve, the hunt, ladders, builders, matrices and rational reconstruction. FFTW,
 * where it is used, also aborts if it cannot allocate. */
typedef enum {
  SUNZI_OK = 0,
  SUNZI_INVALID_ARGUMENT,
  SUNZI_NOT_COPRIME,
  SUNZI_NO_SOLUTION,
  SUNZI_TOO_LARGE,
  SUNZI_OUT_OF_MEMORY,
  SUNZI_INTERNAL_ERROR, /* a fault of the library itself */
  SUNZI_UNAVAILABLE,    /* not in this build, or not on this system */
  SUNZI_CANCELLED,      /* by the progress callback */
  SUNZI_OUT_OF_PRIMES,
  SUNZI_BLACK_BOX_FAILED,
  SUNZI_IO_ERROR,
  SUNZI_DEVICE_ERROR
} sunzi_status;

/* The cause of this thread's last failure, e.g. "moduli 3 and 7 (15 and 35) share the factor 5", or "" before the
 * first. Positions count from 0. The text lasts until this thread's next failure. */
SUNZI_API const char *sunzi_last_error(void);

/* What lay behind that failure, if it was SUNZI_NOT_COPRIME or SUNZI_NO_SOLUTION. These last as long as the text.
 *
 *   the fault                                           positions 0 and 1    factor
 *   two moduli of a basis share a factor                both, in order       their gcd
 *   two polynomial moduli or points do                  both, in order       none
 *   two congruences contradict each other               both, in order       the gcd of their moduli
 *   a ladder, builder or vector meets such a modulus    none                 what the two that were joined share
 *   an entry of a vector has no value                   the first such       none
 *
 * Where there is none, they give SUNZI_NO_POSITION or NULL. */
#define SUNZI_NO_POSITION SIZE_MAX
SUNZI_API size_t sunzi_last_position(size_t which);
SUNZI_API mpz_srcptr sunzi_last_factor(void);

/* These make `cause` this thread's last error, cut to 255 bytes, with no positions or those given, and return the
 * status. For layers over this library. */
SUNZI_API sunzi_status sunzi_fail(sunzi_status status, const char *cause);
SUNZI_API sunzi_status sunzi_fail_at(sunzi_status status, const char *cause, size_t first, size_t second);

/* Which representative stands for a class modulo M. The two signed ranges differ only at M/2, for an even M. */
typedef enum {
  SUNZI_UNSIGNED,  /* [0, M) */
  SUNZI_SIGNED,    /* (-M/2, M/2]: FLINT, NTL, PARI */
  SUNZI_SIGNED_LOW /* [-M/2, M/2): LinBox, FFLAS-FFPACK */
} sunzi_range;

/* Options steer the speed and the memory of a plan, never its results. NULL means the defaults. A plan keeps no
 * reference to its options. */
typedef struct sunzi_options sunzi_options;

/* After a failure *out is NULL. */
SUNZI_API sunzi_status sunzi_options_create(sunzi_options **out);
/* Accepts NULL. */
SUNZI_API void sunzi_options_destroy(sunzi_options *options);

/* The most bytes that the tables of one plan may hold; 1 GiB by default. Under a small budget a plan caches less and
 * runs slower. If even the leanest plan does not fit, creating it gives SUNZI_TOO_LARGE and names a size needed.
 * Scratch is not counted. */
SUNZI_API sunzi_status sunzi_options_set_memory_budget(sunzi_options *options, size_t bytes);

/* The most moduli that one leaf may hold; a tree joins the leaves. 0, the default, leaves it to the planner. */
SUNZI_API sunzi_status sunzi_options_set_max_leaf_moduli(sunzi_options *options, size_t count);

/* Each strategy adds one idea to the one before. Like the leaf size and the arity, it is for measuring and tuning:
 * later versions accept the same values, but may plan otherwise. */
typedef enum {
  SUNZI_STRATEGY_AUTO,    /* dense kernels for a small basis, and otherwise the best mix within the budget */
  SUNZI_STRATEGY_PLAIN,   /* divisions down a binary tree, and full products up */
  SUNZI_STRATEGY_SCALED,  /* fractions in place of remainders, and full products both ways */
  SUNZI_STRATEGY_WRAPPED, /* products modulo 2^f - 1, and sums on spectra */
  SUNZI_STRATEGY_CACHED   /* stored spectra, and nodes of any arity */
} sunzi_strategy;

/* Forces a tree of that kind on a basis of any size. */
SUNZI_API sunzi_status sunzi_options_set_strategy(sunzi_options *options, sunzi_strategy strategy);

/* Gives a basis a tree of cached spectra whose nodes have that many children, from 2 to 64; the last of a level may
 * have fewer. 0, the default, leaves it to the planner. A forced strategy that caches nothing stays binary. */
SUNZI_API sunzi_status sunzi_options_set_arity(sunzi_options *options, size_t arity);

/* The most threads that one call may use, the caller's included; 1 by default, and 0 means one for each core. The
 * others are oneTBB's workers, within any limit that the host has set for those. Without the feature "threads", and
 * in the child of a process where sunzi has used workers, the caller works alone. Workers may
 * call GMP's allocator. */
SUNZI_API sunzi_status sunzi_options_set_threads(sunzi_options *options, size_t count);

/* Hears that `done` of `total` units of work are over. Returning anything but 0 ends the call with SUNZI_CANCELLED. It
 * runs on the caller's thread, often, and must not throw or jump out. */
typedef int (*sunzi_progress)(void *context, uint64_t done, uint64_t total);

/* For the long calls that say they report progress. NULL, the default, means no reports. */
SUNZI_API sunzi_status sunzi_options_set_progress(sunzi_options *options, sunzi_progress progress, void *context);

typedef enum {
  SUNZI_ENGINE_AUTO,   /* the fastest way for each size, which for short operands is no transform */
  SUNZI_ENGINE_NTT,    /* the number-theoretic transform, which is exact by proof */
  SUNZI_ENGINE_FFTW,   /* FFTW's complex doubles; each result is checked, and redone by the NTT if it fails */
  SUNZI_ENGINE_COMPLEX /* the library's own transform on complex doubles, which is exact by proof */
} sunzi_engine;

/* Forces an engine on products of every size that it can handle; the NTT takes the others. The spectra of trees and
 * matrices are never FFTW's, and those of polynomials always the NTT's. SUNZI_ENGINE_FFTW gives SUNZI_UNAVAILABLE
 * without the feature "fftw". Its plans are kept for good, outside the memory budget. */
SUNZI_API sunzi_status sunzi_options_set_engine(sunzi_options *options, sunzi_engine engine);

/* The optional parts in this build, separated by spaces: any of "fftw", "threads" and "opencl". Later versions may add
 * more. */
SUNZI_API const char *sunzi_features(void);

/* "major.minor.patch" of the library in use. */
SUNZI_API const char *sunzi_version(void);

/* The kernels in use: "portable", "avx2", "avx512", "avx512ifma" or "neon"; later versions may add more. It is the best
 * tier that the CPU and the system support, capped by the environment variable SUNZI_ISA, which is read once. A tier of
 * another architecture means "portable". If it names no tier, this call and any that needs a kernel give
 * SUNZI_INVALID_ARGUMENT. */
SUNZI_API sunzi_status sunzi_tier(const char **name);

/* Each thread keeps up to 64 MiB of scratch between calls, until it ends. This frees the calling thread's now,
 * and the oneTBB arena that threaded calls keep. */
SUNZI_API void sunzi_release_scratch(void);

#ifdef __cplusplus
}
#endif

#endif

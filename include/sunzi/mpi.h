/* The distributed controller, in libsunzi-mpi. <sunzi/sunzi.h> does not include it. */
#ifndef SUNZI_MPI_H
#define SUNZI_MPI_H

#include <sunzi/builder.h>

#include <mpi.h>

#ifdef __cplusplus
extern "C" {
#endif

/* As sunzi_builder_run, called by every rank of an intracommunicator. Rank 0 has the builder, and gets the result; the
 * others' is ignored, and may be NULL. Each rank calls its box on the calling thread, except that rank 0 only
 * coordinates if there are more than 16.
 *
 * Only the calling thread calls MPI, in is_abandoned too. If the builder's options give threads, or a box starts some,
 * MPI needs the level MPI_THREAD_FUNNELED; off the main thread, MPI_THREAD_SERIALIZED.
 *
 * All ranks return together, with the same status and the same last error. A failure of MPI itself goes to the
 * communicator's error handler; if that returns, so does this rank, with SUNZI_IO_ERROR. */
SUNZI_API sunzi_status sunzi_mpi_run(sunzi_builder *builder, sunzi_black_box box, void *context, MPI_Comm communicator);

#ifdef __cplusplus
}
#endif

#endif

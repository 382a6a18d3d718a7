/* The loop on every rank, up to its bound. */
#include "factorial_box.h"

#include <stdio.h>
#include <sunzi/mpi.h>

int main(int argc, char **argv) {
  unsigned n = 5000;
  int rank = 0;
  sunzi_builder *builder = NULL;
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  /* Rank 0 alone has a builder. If it lacks one, the run fails on all ranks. n! is below n^n, and n below 2^13. */
  if (rank == 0)
    sunzi_builder_create(&builder, 1, UINT64_C(13) * n, NULL);
  const int has_run = sunzi_mpi_run(builder, factorial_modulo, &n, MPI_COMM_WORLD) == SUNZI_OK;
  if (!has_run && rank == 0)
    fprintf(stderr, "%s\n", sunzi_last_error());
  const int is_right = has_run && (rank != 0 || report_factorial(builder, n));
  sunzi_builder_destroy(builder);
  MPI_Finalize();
  return is_right ? 0 : 1;
}

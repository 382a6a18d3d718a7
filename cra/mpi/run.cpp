// The entry point. The ranks agree to start, play their roles, and end with one outcome.
#include "cra/mpi/protocol.hpp"

#include <memory>
#include <new>

namespace sunzi::mpi {
namespace {

sunzi_status prepare(std::unique_ptr<Role> &role, const Station &station, sunzi_builder *builder) {
  if (station.box == nullptr || (station.rank == root && builder == nullptr))
    return sunzi_fail(SUNZI_INVALID_ARGUMENT,
                      station.box == nullptr ? "box is a null pointer" : "builder is a null pointer");
  if (station.length > INT32_MAX - header_words)
    return sunzi_fail(SUNZI_TOO_LARGE, "an image is longer than one message can be");
  try {
    role.reset(station.rank == root ? new_coordinator(station, builder) : new_worker(station));
  } catch (const std::bad_alloc &) {
    return sunzi_fail(SUNZI_OUT_OF_MEMORY, "out of memory");
  }
  return SUNZI_OK;
}

Outcome run(sunzi_builder *builder, Station &station) {
  check(MPI_Comm_rank(station.communicator, &station.rank));
  check(MPI_Comm_size(station.communicator, &station.ranks));
  station.length = station.rank == root ? sunzi_builder_length(builder) : 0;
  check(MPI_Bcast(&station.length, 1, MPI_UINT64_T, root, station.communicator));

  std::unique_ptr<Role> role;
  Outcome outcome;
  outcome.note(prepare(role, station, builder), station.rank);
  int speaker = outcome.status != SUNZI_OK ? station.rank : station.ranks;
  check(MPI_Allreduce(MPI_IN_PLACE, &speaker, 1, MPI_INT, MPI_MIN, station.communicator));
  if (speaker == station.ranks) {
    speaker = root;
    // If MPI fails, it may go on using the role's buffers, so they are never freed.
    Role *playing = role.release();
    outcome = playing->run();
    role.reset(playing);
  }
  check(MPI_Bcast(&outcome, sizeof outcome, MPI_BYTE, speaker, station.communicator));
  return outcome;
}

} // namespace
} // namespace sunzi::mpi

sunzi_status sunzi_mpi_run(sunzi_builder *builder, sunzi_black_box box, void *context, MPI_Comm communicator) {
  using namespace sunzi::mpi;
  int started = 0, finished = 0;
  MPI_Initialized(&started);
  MPI_Finalized(&finished);
  if (started == 0 || finished != 0 || communicator == MPI_COMM_NULL)
    return sunzi_fail(SUNZI_INVALID_ARGUMENT, "MPI is not running, or the communicator is null");
  try {
    // A communicator of its own keeps these messages apart from the host's.
    Station station{box, context, MPI_COMM_NULL, 0, 0, 0};
    check(MPI_Comm_dup(communicator, &station.communicator));
    const Outcome outcome = run(builder, station);
    check(MPI_Comm_free(&station.communicator));
    return outcome.status == SUNZI_OK ? SUNZI_OK
                                      : sunzi_fail_at(outcome.status, outcome.cause, outcome.entry, SUNZI_NO_POSITION);
  } catch (const MpiFailure &failure) {
    char cause[MPI_MAX_ERROR_STRING] = {};
    int length = 0;
    MPI_Error_string(failure.code, cause, &length);
    return sunzi_fail(SUNZI_IO_ERROR, cause);
  }
}

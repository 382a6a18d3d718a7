// The distributed controller, on the public steps alone. Rank 0, the root, sends orders, and keeps a few primes queued
// at each other rank so that none waits for it. Every prime sent gets one reply, even after a cancellation; so when all
// are in, no message is left in flight and no rank is busy.
//
// MPI need not buffer a message, and moves a long one only while both ends are inside it. A rank may be in its black
// box at any time. So the root never waits for one particular rank: its sends and receives are all nonblocking.
#pragma once

#include <sunzi/mpi.h>

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <vector>

namespace sunzi::mpi {

constexpr int root = 0, tag = 0, most_ranks_for_a_working_root = 16;
constexpr size_t queue_depth = 3;

// An order is a prime, or one of these. A cancellation is of all the orders before it.
constexpr uint64_t cancel_order = 0, end_order = 1;

// A reply is these words, then the residues if it has an image.
using Reply = std::vector<uint64_t>;
enum { verdict_at, prime_at, grade_at, header_words };
constexpr uint64_t not_tried = UINT64_MAX;

struct MpiFailure {
  int code;
};

inline void check(int code) {
  if (code != MPI_SUCCESS)
    throw MpiFailure{code};
}

struct Outcome {
  sunzi_status status = SUNZI_OK;
  char cause[256] = {};
  size_t entry = SUNZI_NO_POSITION; // that has no value

  // The first failure is the one reported.
  void note(sunzi_status given, int rank = root) {
    if (status != SUNZI_OK || given == SUNZI_OK)
      return;
    status = given;
    entry = sunzi_last_position(0);
    std::snprintf(cause, sizeof cause, rank == root ? "%.230s" : "%.230s, on rank %d", sunzi_last_error(), rank);
  }
};

// One rank's black box, and its place among the others.
struct Station {
  sunzi_black_box box;
  void *context;
  MPI_Comm communicator;
  int rank, ranks;
  uint64_t length;

  [[nodiscard]] bool root_works() const { return ranks <= most_ranks_for_a_working_root; }
  [[nodiscard]] Reply blank_reply() const { return Reply(header_words + length); }

  void compute(Reply &reply, uint64_t prime, int (*is_abandoned)(const sunzi_image *), void *owner) const {
    std::ranges::fill(reply, 0);
    sunzi_image image{prime, reply.data() + header_words, length, 0, is_abandoned, owner};
    reply[verdict_at] = static_cast<unsigned>(box(context, &image));
    reply[prime_at] = prime;
    reply[grade_at] = image.grade;
  }
};

// What a rank does in a run. It takes all its memory when it is made, so only MPI can fail after that.
class Role {
public:
  virtual ~Role() = default;
  // Only the root's outcome counts.
  virtual Outcome run() = 0;
};

Role *new_coordinator(const Station &station, sunzi_builder *builder);
Role *new_worker(const Station &station);

} // namespace sunzi::mpi

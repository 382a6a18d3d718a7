// The distributed controller, on the public steps alone. Rank 0 keeps a few primes queued at each other rank, so that
// none waits for it. Every prime sent gets one reply, even after a cancellation; so when all are in, no message is
// left in flight and no rank is busy.
#include <sunzi/mpi.h>

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <new>
#include <optional>
#include <utility>
#include <vector>

namespace {

constexpr int root = 0, tag = 0, most_ranks_for_a_working_root = 16;
constexpr size_t queue_depth = 3;

// An order is a prime, or one of these. A cancellation is of all the orders before it.
constexpr uint64_t cancel_order = 0, end_order = 1;

// A reply is these words, then the residues if it has an image.
enum { verdict_at, prime_at, grade_at, header_words };
constexpr uint64_t not_tried = UINT64_MAX;

struct MpiFailure {
  int code;
};

void check(int code) {
  if (code != MPI_SUCCESS)
    throw MpiFailure{code};
}

struct Outcome {
  sunzi_status status = SUNZI_OK;
  char cause[256] = {};

  // The first failure is the one reported.
  void note(sunzi_status given, int rank = root) {
    if (status != SUNZI_OK || given == SUNZI_OK)
      return;
    status = given;
    std::snprintf(cause, sizeof cause, rank == root ? "%.230s" : "%.230s, on rank %d", sunzi_last_error(), rank);
  }
};

// One rank's black box and its buffers.
struct Station {
  sunzi_black_box box;
  void *context;
  MPI_Comm communicator;
  size_t length;
  std::vector<uint64_t> replies[2];

  void compute(std::vector<uint64_t> &reply, uint64_t prime, int (*is_abandoned)(const sunzi_image *),
               void *owner) const {
    std::ranges::fill(reply, 0);
    sunzi_image image{prime, reply.data() + header_words, length, 0, is_abandoned, owner};
    reply[verdict_at] = static_cast<unsigned>(box(context, &image));
    reply[prime_at] = prime;
    reply[grade_at] = image.grade;
  }
};

class Worker {
public:
  explicit Worker(Station &station) : station_(station) {}

  // A reply leaves while the next image is computed.
  void run() {
    MPI_Request sending[2] = {MPI_REQUEST_NULL, MPI_REQUEST_NULL};
    for (size_t turn = 0; take_orders(true), count_ != 0; turn ^= 1) {
      std::vector<uint64_t> &reply = station_.replies[turn];
      check(MPI_Wait(&sending[turn], MPI_STATUS_IGNORE)); // NOLINT(clang-analyzer-optin.mpi.MPI-Checker)
      reply[prime_at] = primes_[0];
      const bool wanted = cancelled_ == 0;
      if (wanted)
        station_.compute(reply, primes_[0], is_abandoned, this);
      check(failure_);
      if (!wanted || (cancelled_ != 0 && reply[verdict_at] == SUNZI_IMAGE_SKIP))
        reply[verdict_at] = not_tried;
      cancelled_ -= std::min<size_t>(cancelled_, 1);
      std::shift_left(primes_, primes_ + count_--, 1);
      const bool has_image = reply[verdict_at] == SUNZI_IMAGE_GOOD || reply[verdict_at] == SUNZI_IMAGE_RESTART;
      check(MPI_Isend(reply.data(), static_cast<int>(has_image ? reply.size() : size_t{header_words}), MPI_UINT64_T,
                      root, tag, station_.communicator, &sending[turn]));
    }
    check(MPI_Waitall(2, sending, MPI_STATUSES_IGNORE)); // NOLINT(clang-analyzer-optin.mpi.MPI-Checker)
  }

private:
  static int is_abandoned(const sunzi_image *image) {
    Worker &self = *static_cast<Worker *>(image->controller);
    try {
      self.take_orders(false);
    } catch (const MpiFailure &failure) {
      self.failure_ = failure.code;
    }
    return self.cancelled_ != 0 || self.failure_ != MPI_SUCCESS ? 1 : 0;
  }

  // Takes all that have come. With `wait` it leaves without a prime only at the end.
  void take_orders(bool wait) {
    for (uint64_t order = cancel_order; order != end_order;) {
      int ready = wait && count_ == 0 ? 1 : 0;
      if (ready == 0)
        check(MPI_Iprobe(root, tag, station_.communicator, &ready, MPI_STATUS_IGNORE));
      if (ready == 0)
        return;
      check(MPI_Recv(&order, 1, MPI_UINT64_T, root, tag, station_.communicator, MPI_STATUS_IGNORE));
      if (order == cancel_order)
        cancelled_ = count_;
      else if (order != end_order)
        primes_[count_++] = order;
    }
  }

  Station &station_;
  uint64_t primes_[queue_depth] = {};
  size_t count_ = 0, cancelled_ = 0; // the first so many are
  int failure_ = MPI_SUCCESS;
};

class Coordinator {
public:
  Coordinator(sunzi_builder *builder, Station &station, int ranks)
      : builder_(builder), station_(station), ranks_(ranks) {
    for (size_t depth = 0; depth < queue_depth; ++depth)
      for (int rank = ranks - 1; rank != root; --rank)
        vacancies_.push_back(rank);
  }

  Outcome run() {
    while (!has_ended() || out_ != 0) {
      // A cancellation leaves primes that no verdict will come for.
      if (out_ == 0 && std::exchange(stranded_, false))
        outcome_.note(sunzi_builder_recall(builder_));
      const uint64_t own = ranks_ <= most_ranks_for_a_working_root ? next_prime() : 0;
      cancelled_own_ = false;
      deal();
      if (own != 0) {
        std::vector<uint64_t> &reply = station_.replies[0];
        station_.compute(reply, own, is_abandoned, this);
        check(failure_);
        reply[verdict_at] = cancelled_own_ && reply[verdict_at] == SUNZI_IMAGE_SKIP ? not_tried : reply[verdict_at];
        hand_in(reply, root);
      }
      collect(own == 0);
    }
    outcome_.note(sunzi_builder_recall(builder_));
    order_all(end_order);
    return outcome_;
  }

private:
  // The root goes on coordinating whenever its own box asks.
  static int is_abandoned(const sunzi_image *image) {
    Coordinator &self = *static_cast<Coordinator *>(image->controller);
    try {
      self.collect(false);
      self.deal();
    } catch (const MpiFailure &failure) {
      self.failure_ = failure.code;
    }
    return self.cancelled_own_ || self.failure_ != MPI_SUCCESS ? 1 : 0;
  }

  [[nodiscard]] bool has_ended() const {
    return outcome_.status != SUNZI_OK || sunzi_builder_get_state(builder_) != SUNZI_RUNNING;
  }

  void order(int rank, uint64_t word) const {
    check(MPI_Send(&word, 1, MPI_UINT64_T, rank, tag, station_.communicator));
  }
  void order_all(uint64_t word) const {
    for (int rank = 1; rank < ranks_; ++rank)
      order(rank, word);
  }

  // Cancels the work that is out, if that step ends the run or is a restart.
  template <class Step> void take_step(bool restart, int rank, const Step &step) {
    const bool had_ended = has_ended();
    outcome_.note(step(), rank);
    if (restart || (has_ended() && !had_ended)) {
      order_all(cancel_order);
      cancelled_own_ = true;
    }
  }

  uint64_t next_prime() {
    uint64_t prime = 0;
    if (!has_ended() && !stranded_)
      take_step(false, root, [&] { return sunzi_builder_next(&prime, builder_); });
    return prime;
  }

  void deal() {
    for (; !vacancies_.empty(); vacancies_.pop_back(), ++out_) {
      const uint64_t prime = next_prime();
      if (prime == 0)
        return;
      order(vacancies_.back(), prime);
    }
  }

  void hand_in(const std::vector<uint64_t> &reply, int rank) {
    stranded_ = stranded_ || reply[verdict_at] == not_tried;
    if (reply[verdict_at] == not_tried)
      return;
    // Anything else that a box returns counts as a failure.
    const auto verdict = static_cast<sunzi_verdict>(std::min<uint64_t>(reply[verdict_at], SUNZI_IMAGE_FAILED));
    take_step(verdict == SUNZI_IMAGE_RESTART, verdict == SUNZI_IMAGE_FAILED ? rank : root, [&] {
      return sunzi_builder_put(builder_, verdict, reply[prime_at], reply.data() + header_words, reply[grade_at]);
    });
  }

  // Takes the replies that have come. With `wait`, it takes one at least, if any is due.
  void collect(bool wait) {
    std::vector<uint64_t> &reply = station_.replies[1];
    for (; out_ != 0; wait = false) {
      int ready = wait ? 1 : 0;
      MPI_Status status;
      // Open MPI matches before it polls, so only the second probe sees what came since the last call.
      for (int probe = 0; probe < 2 && ready == 0; ++probe)
        check(MPI_Iprobe(MPI_ANY_SOURCE, tag, station_.communicator, &ready, MPI_STATUS_IGNORE));
      if (ready == 0)
        return;
      check(MPI_Recv(reply.data(), static_cast<int>(reply.size()), MPI_UINT64_T, MPI_ANY_SOURCE, tag,
                     station_.communicator, &status));
      --out_;
      vacancies_.push_back(status.MPI_SOURCE);
      hand_in(reply, status.MPI_SOURCE);
    }
  }

  sunzi_builder *builder_;
  Station &station_;
  int ranks_, failure_ = MPI_SUCCESS;
  std::vector<int> vacancies_; // a rank for each free place in its queue
  size_t out_ = 0;
  bool cancelled_own_ = false, stranded_ = true;
  Outcome outcome_;
};

sunzi_status prepare(Station &station, std::optional<Coordinator> &coordinator, sunzi_builder *builder, int rank,
                     int ranks) {
  if (station.box == nullptr || (rank == root && builder == nullptr))
    return sunzi_fail(SUNZI_INVALID_ARGUMENT,
                      station.box == nullptr ? "box is a null pointer" : "builder is a null pointer");
  if (station.length > INT32_MAX - header_words)
    return sunzi_fail(SUNZI_TOO_LARGE, "an image is longer than one message can be");
  try {
    for (std::vector<uint64_t> &reply : station.replies)
      reply.resize(station.length + header_words);
    if (rank == root)
      coordinator.emplace(builder, station, ranks);
  } catch (const std::bad_alloc &) {
    return sunzi_fail(SUNZI_OUT_OF_MEMORY, "out of memory");
  }
  return SUNZI_OK;
}

Outcome run(sunzi_builder *builder, Station &station) {
  int rank = 0, ranks = 0;
  check(MPI_Comm_rank(station.communicator, &rank));
  check(MPI_Comm_size(station.communicator, &ranks));
  station.length = rank == root ? sunzi_builder_length(builder) : 0;
  check(MPI_Bcast(&station.length, 1, MPI_UINT64_T, root, station.communicator));

  std::optional<Coordinator> coordinator;
  Outcome outcome;
  outcome.note(prepare(station, coordinator, builder, rank, ranks), rank);
  int speaker = outcome.status != SUNZI_OK ? rank : ranks;
  check(MPI_Allreduce(MPI_IN_PLACE, &speaker, 1, MPI_INT, MPI_MIN, station.communicator));
  if (speaker == ranks && coordinator)
    outcome = coordinator->run();
  else if (speaker == ranks)
    Worker(station).run();
  check(MPI_Bcast(&outcome, sizeof outcome, MPI_BYTE, speaker == ranks ? root : speaker, station.communicator));
  return outcome;
}

} // namespace

sunzi_status sunzi_mpi_run(sunzi_builder *builder, sunzi_black_box box, void *context, MPI_Comm communicator) {
  int started = 0, finished = 0;
  MPI_Initialized(&started);
  MPI_Finalized(&finished);
  if (started == 0 || finished != 0 || communicator == MPI_COMM_NULL)
    return sunzi_fail(SUNZI_INVALID_ARGUMENT, "MPI is not running, or the communicator is null");
  try {
    // A communicator of its own keeps these messages apart from the host's.
    Station station{box, context, MPI_COMM_NULL, 0, {}};
    check(MPI_Comm_dup(communicator, &station.communicator));
    const Outcome outcome = run(builder, station);
    check(MPI_Comm_free(&station.communicator));
    return outcome.status == SUNZI_OK ? SUNZI_OK : sunzi_fail(outcome.status, outcome.cause);
  } catch (const MpiFailure &failure) {
    char cause[MPI_MAX_ERROR_STRING] = {};
    int length = 0;
    MPI_Error_string(failure.code, cause, &length);
    return sunzi_fail(SUNZI_IO_ERROR, cause);
  }
}

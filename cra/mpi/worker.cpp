// A rank other than the root: it queues the primes that it is sent, and replies to each in turn.
#include "cra/mpi/protocol.hpp"

// NOLINTBEGIN(clang-analyzer-optin.mpi.MPI-Checker): it cannot follow requests that are null, or kept for later
namespace sunzi::mpi {
namespace {

class Worker final : public Role {
public:
  explicit Worker(const Station &station) : station_(station), replies_{station.blank_reply(), station.blank_reply()} {}

  Outcome run() override {
    MPI_Request sending[2] = {MPI_REQUEST_NULL, MPI_REQUEST_NULL};
    for (size_t turn = 0; take_orders(true), count_ != 0; turn ^= 1) {
      Reply &reply = replies_[turn];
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
      // A root that only coordinates takes the reply at once. One that works may be in its own box, so the reply has
      // until the end of the next image to leave.
      check(MPI_Wait(&sending[station_.root_works() ? turn ^ 1 : turn], MPI_STATUS_IGNORE));
    }
    check(MPI_Waitall(2, sending, MPI_STATUSES_IGNORE));
    return {};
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

  Station station_;
  Reply replies_[2];
  uint64_t primes_[queue_depth] = {};
  size_t count_ = 0, cancelled_ = 0; // the first so many are
  int failure_ = MPI_SUCCESS;
};

} // namespace

Role *new_worker(const Station &station) { return new Worker(station); }

} // namespace sunzi::mpi
// NOLINTEND(clang-analyzer-optin.mpi.MPI-Checker)

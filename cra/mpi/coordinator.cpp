// The root: it deals out the builder's primes, hands in the replies, and computes images itself if the ranks are few.
#include "cra/mpi/protocol.hpp"

#include <utility>

// NOLINTBEGIN(clang-analyzer-optin.mpi.MPI-Checker): it cannot follow requests that are null, or kept for later
namespace sunzi::mpi {
namespace {

// The orders on their way to one rank.
class Outbox {
public:
  Outbox() { std::ranges::fill(requests_, MPI_REQUEST_NULL); }

  void send(uint64_t order, int rank, MPI_Comm communicator) {
    if (order == cancel_order && last() == cancel_order)
      return;
    const size_t slot = ++sent_ % slots;
    check(MPI_Wait(&requests_[slot], MPI_STATUS_IGNORE));
    orders_[slot] = order;
    check(MPI_Isend(&orders_[slot], 1, MPI_UINT64_T, rank, tag, communicator, &requests_[slot]));
  }
  void finish() { check(MPI_Waitall(slots, requests_, MPI_STATUSES_IGNORE)); }

private:
  // A reply shows that its prime and all orders before it have arrived. After those come at most a queue of primes, a
  // cancellation before and after each, and the end. So the wait for a slot is for an order that has arrived.
  static constexpr size_t slots = 2 * queue_depth + 2;

  [[nodiscard]] uint64_t last() const { return orders_[sent_ % slots]; }

  uint64_t orders_[slots] = {cancel_order};
  MPI_Request requests_[slots];
  size_t sent_ = 0;
};

// Receives for the replies that are due, several at once, so that one from a rank that is back in its box holds up no
// other.
class Inbox {
public:
  // A worker has at most two replies on their way. They stall only beside a working root.
  explicit Inbox(const Station &station)
      : communicator_(station.communicator),
        replies_(station.root_works() ? 2 * static_cast<size_t>(station.ranks - 1) : ample_receives,
                 station.blank_reply()),
        requests_(replies_.size(), MPI_REQUEST_NULL), arrived_(replies_.size()), statuses_(replies_.size()) {}

  // A reply that has come, and its rank, or else null. It lasts until the next call. `due` is at least 1.
  const Reply *take(int &rank, size_t due, bool wait) {
    if (taken_ == arrived_count_)
      receive(due, wait);
    if (taken_ == arrived_count_)
      return nullptr;
    rank = statuses_.data()[taken_].MPI_SOURCE;
    return replies_.data() + arrived_.data()[taken_++];
  }

private:
  void receive(size_t due, bool wait) {
    // No more receives than replies, so that none has to be cancelled.
    for (size_t i = 0; i < requests_.size() && posted_ < due; ++i)
      if (requests_[i] == MPI_REQUEST_NULL) {
        check(MPI_Irecv(replies_[i].data(), static_cast<int>(replies_[i].size()), MPI_UINT64_T, MPI_ANY_SOURCE, tag,
                        communicator_, &requests_[i]));
        ++posted_;
      }
    taken_ = arrived_count_ = 0;
    // Open MPI looks before it polls, so only the second test sees what came since the last call.
    for (int test = 0; test < 2 && arrived_count_ == 0; ++test)
      check((wait ? MPI_Waitsome : MPI_Testsome)(static_cast<int>(requests_.size()), requests_.data(), &arrived_count_,
                                                 arrived_.data(), statuses_.data()));
    posted_ -= static_cast<size_t>(arrived_count_);
  }

  static constexpr size_t ample_receives = 8;

  MPI_Comm communicator_;
  std::vector<Reply> replies_;
  std::vector<MPI_Request> requests_;
  std::vector<int> arrived_; // places in replies_
  std::vector<MPI_Status> statuses_;
  size_t posted_ = 0;
  int arrived_count_ = 0, taken_ = 0;
};

class Coordinator final : public Role {
public:
  Coordinator(const Station &station, sunzi_builder *builder)
      : builder_(builder), station_(station), own_reply_(station.blank_reply()),
        outboxes_(static_cast<size_t>(station.ranks)), inbox_(station) {
    for (size_t depth = 0; depth < queue_depth; ++depth)
      for (int rank = station.ranks - 1; rank != root; --rank)
        vacancies_.push_back(rank);
  }

  Outcome run() override {
    while (!has_ended() || out_ != 0) {
      // A cancellation leaves primes that no verdict will come for.
      if (out_ == 0 && std::exchange(stranded_, false))
        outcome_.note(sunzi_builder_recall(builder_));
      const uint64_t own = station_.root_works() ? next_prime() : 0;
      cancelled_own_ = false;
      deal();
      if (own != 0) {
        station_.compute(own_reply_, own, is_abandoned, this);
        check(failure_);
        if (cancelled_own_ && own_reply_[verdict_at] == SUNZI_IMAGE_SKIP)
          own_reply_[verdict_at] = not_tried;
        hand_in(own_reply_, root);
      }
      collect(own == 0);
    }
    outcome_.note(sunzi_builder_recall(builder_));
    order_all(end_order);
    for (Outbox &outbox : outboxes_)
      outbox.finish();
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

  void order(int rank, uint64_t word) { outboxes_[static_cast<size_t>(rank)].send(word, rank, station_.communicator); }
  void order_all(uint64_t word) {
    for (int rank = 1; rank < station_.ranks; ++rank)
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

  void hand_in(const Reply &reply, int rank) {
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
    for (int rank = root; out_ != 0; wait = false) {
      const Reply *reply = inbox_.take(rank, out_, wait);
      if (reply == nullptr)
        return;
      --out_;
      vacancies_.push_back(rank);
      hand_in(*reply, rank);
      // A steady stream of replies must not leave the queues to run dry. A working root deals between its own images.
      if (!station_.root_works())
        deal();
    }
  }

  sunzi_builder *builder_;
  Station station_;
  Reply own_reply_;
  std::vector<Outbox> outboxes_; // by rank
  Inbox inbox_;
  int failure_ = MPI_SUCCESS;
  std::vector<int> vacancies_; // a rank for each free place in its queue
  size_t out_ = 0;
  bool cancelled_own_ = false, stranded_ = true;
  Outcome outcome_;
};

} // namespace

Role *new_coordinator(const Station &station, sunzi_builder *builder) { return new Coordinator(station, builder); }

} // namespace sunzi::mpi
// NOLINTEND(clang-analyzer-optin.mpi.MPI-Checker)

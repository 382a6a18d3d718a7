// A turn is a deadline in an atomic word. Waiters poll it, so there is no state that a fork could leave broken.
#include "support/turn.hpp"

#include <unistd.h>

#include <thread>

namespace sunzi {
namespace {

constexpr std::chrono::microseconds time_between_looks(50);

std::int64_t nanoseconds_in(std::chrono::nanoseconds from_now) {
  return (std::chrono::steady_clock::now().time_since_epoch() + from_now).count();
}

// The process in the upper half, and a number for the thread in the lower.
std::uint64_t own_name() {
  static constinit std::atomic<std::uint32_t> threads_named = 0;
  thread_local constinit std::uint32_t thread = 0;
  if (thread == 0)
    thread = ++threads_named;
  return static_cast<std::uint64_t>(getpid()) << 32 | thread;
}

} // namespace

Turn::Holder::Holder(Turn &turn, Overdue overdue, std::chrono::microseconds patience) : turn_(turn) {
  const std::uint64_t self = own_name();
  for (;; std::this_thread::sleep_for(time_between_looks)) {
    std::int64_t seen = turn.due_;
    const std::int64_t due = nanoseconds_in(patience);
    if (seen != 0) {
      const std::uint64_t holder = turn.holder_;
      const bool is_gone = holder == self || (holder != 0 && holder >> 32 != self >> 32);
      if (!is_gone && nanoseconds_in({}) < seen)
        continue;
      if (overdue == Overdue::give_up)
        return;
      turn.holder_ = 0;
    }
    if (turn.due_.compare_exchange_strong(seen, due)) {
      turn.holder_ = self;
      due_ = due;
      return;
    }
  }
}

// A turn that was taken over is no longer this holder's to free.
Turn::Holder::~Holder() {
  if (has_turn() && turn_.due_ == due_) {
    turn_.holder_ = 0;
    turn_.due_.compare_exchange_strong(due_, 0);
  }
}

} // namespace sunzi

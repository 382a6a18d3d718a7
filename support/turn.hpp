// A lock that outlives its holder. A host may fork while a thread is inside the library, or jump out of a call from a
// signal handler, and then nobody would release an ordinary lock. So a turn is overdue, and no longer waited for, once
//  - its holder is in another process, which only a fork brings about;
//  - its holder asks for it again, so has jumped out; or
//  - the time that its holder asked for has passed.
// The last can also befall a holder that is merely slow, so whoever takes over must be safe beside it.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>

namespace sunzi {

class Turn {
public:
  enum class Overdue { take_over, give_up };
  static constexpr std::chrono::microseconds usual_patience = std::chrono::seconds(2);

  // Waits until the turn is free or overdue, and holds it for a scope.
  class Holder {
  public:
    Holder(Turn &turn, Overdue overdue, std::chrono::microseconds patience = usual_patience);
    ~Holder();
    Holder(const Holder &) = delete;
    Holder &operator=(const Holder &) = delete;

    [[nodiscard]] bool has_turn() const { return due_ != 0; }

  private:
    Turn &turn_;
    std::int64_t due_ = 0;
  };

private:
  std::atomic<std::int64_t> due_ = 0;     // in nanoseconds of the steady clock; 0 while the turn is free
  std::atomic<std::uint64_t> holder_ = 0; // its process and thread; 0 until it has said so
};

} // namespace sunzi

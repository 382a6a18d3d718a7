// The parallel loop.
#pragma once

#include "support/word.hpp"

namespace sunzi {

// Whether the library was built with oneTBB.
bool has_threads();

// The caller and up to threads - 1 of oneTBB's workers. It is the caller alone without oneTBB, and in the child of a
// process where a team has used workers, where their locks may be held for good.
class Team {
public:
  Team() = default;
  explicit Team(size_t threads) {
    if (threads > 1)
      recruit(threads);
  }
  constexpr ~Team() {
    if (arena_ != nullptr)
      dismiss();
  }
  Team(const Team &) = delete;
  Team &operator=(const Team &) = delete;

  [[nodiscard]] size_t threads() const { return threads_; }

  // Frees what teams keep between calls.
  static void release();

  // Calls task(i) for each i < count, in any order, in the caller's floating-point environment. Loops may nest.
  template <class Task> void for_each(size_t count, const Task &task) const {
    if (arena_ != nullptr && count > 1)
      return share(count, [](const void *erased, size_t i) { (*static_cast<const Task *>(erased))(i); }, &task);
    for (size_t i = 0; i < count; ++i)
      task(i);
  }

  // Calls task(). While that waits in a loop of its own, its thread takes up no task from outside it.
  template <class Task> void isolated(const Task &task) const {
    if (arena_ == nullptr)
      return task();
    isolate([](const void *erased) { (*static_cast<const Task *>(erased))(); }, &task);
  }

private:
  struct Arena;

  void recruit(size_t threads);
  void dismiss();
  void share(size_t count, void (*call)(const void *task, size_t i), const void *task) const;
  static void isolate(void (*call)(const void *task), const void *task);

  Arena *arena_ = nullptr;
  size_t threads_ = 1;
};

// For work that is already one thread's share.
inline constexpr Team alone;

} // namespace sunzi

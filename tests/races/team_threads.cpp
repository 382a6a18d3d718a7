// A team on plain threads. ThreadSanitizer cannot see the synchronisation inside a oneTBB that was built without it.
#include "support/team.hpp"

#include <future>

namespace sunzi {

struct Team::Arena {};

bool has_threads() { return true; }

void Team::recruit(size_t threads) {
  threads_ = threads;
  arena_ = new Arena;
}

void Team::dismiss() { delete arena_; }
void Team::release() {}

// Neighbouring tasks run apart. A new thread inherits the floating-point environment.
void Team::share(size_t count, void (*call)(const void *, size_t), const void *task) const {
  const auto run = [=](size_t first) {
    for (size_t i = first; i < count; i += 2)
      call(task, i);
  };
  std::future odd = std::async(std::launch::async, run, 1);
  run(0);
  odd.get();
}

void Team::isolate(void (*call)(const void *), const void *task) { call(task); }

} // namespace sunzi

#include "support/team.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#include <unistd.h>

#include <atomic>
#include <memory>

namespace sunzi {
namespace {

bool is_first_process_to_ask() {
  static std::atomic<pid_t> first;
  const pid_t self = getpid();
  pid_t seen = 0;
  return first.compare_exchange_strong(seen, self) || seen == self;
}

} // namespace

// One is kept between calls, since making it takes as long as a product of some thousand limbs.
struct Team::Arena : tbb::task_arena {
  using task_arena::task_arena;
  static inline std::atomic<Arena *> spare;
};

bool has_threads() { return true; }

void Team::recruit(size_t threads) {
  if (!is_first_process_to_ask())
    return;
  // oneTBB prints a warning if asked for more than it may give.
  threads_ = lesser(threads, tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism));
  if (threads_ == 1)
    return;
  std::unique_ptr<Arena> spare(Arena::spare.exchange(nullptr));
  const auto concurrency = static_cast<int>(threads_);
  arena_ = spare && spare->max_concurrency() == concurrency ? spare.release() : new Arena(concurrency);
}

void Team::dismiss() { delete Arena::spare.exchange(arena_); }

void Team::isolate(void (*call)(const void *), const void *task) {
  tbb::this_task_arena::isolate([=] { call(task); });
}

void Team::share(size_t count, void (*call)(const void *, size_t), const void *task) const {
  // Isolated, so that a host which cancels its own tasks does not leave ours half done. The trait fp_settings takes
  // the caller's floating-point environment to the workers.
  tbb::task_group_context context(tbb::task_group_context::isolated, tbb::task_group_context::fp_settings);
  arena_->execute([&] { tbb::parallel_for(size_t{0}, count, [=](size_t i) { call(task, i); }, context); });
}

} // namespace sunzi

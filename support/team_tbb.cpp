// A team on oneTBB: an arena of its size, with care for a host that unloads us, limits threads or finalizes oneTBB.
#include "support/team.hpp"

#include <dlfcn.h>
#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/version.h>
#include <pthread.h>
#include <unistd.h>

#include <atomic>
#include <memory>
#include <mutex>
#include <new>
#include <stdexcept>
#include <vector>

namespace sunzi {
namespace {

size_t setting(tbb::global_control::parameter name) { return tbb::global_control::active_value(name); }

// tbb::finalize fails while any arena lives. It came in 2021.6, and takes a handle whose existence shows as a setting.
bool host_may_finalize() {
#if TBB_INTERFACE_VERSION >= 12060
  return setting(tbb::global_control::scheduler_handle) != 0;
#else
  return false;
#endif
}

// A worker outlives the call that started it. If the host then unloaded the module that holds this code, and oneTBB
// with it, the worker would crash. This fails, harmlessly, in a main program.
void stay_loaded() {
  if (Dl_info module{}; dladdr(reinterpret_cast<void *>(&stay_loaded), &module) != 0)
    if (dlopen(module.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE) == nullptr)
      dlerror();
}

bool is_first_process_to_ask() {
  static constinit std::atomic<pid_t> first = 0;
  const pid_t self = getpid();
  pid_t seen = 0;
  if (first.compare_exchange_strong(seen, self))
    stay_loaded();
  return seen == 0 || seen == self;
}

// How many threads, of those wanted, the system lets live at once.
size_t startable_threads(size_t wanted) noexcept {
  const auto wait_at = [](void *gate) -> void * {
    const std::lock_guard passing(*static_cast<std::mutex *>(gate));
    return nullptr;
  };
  const std::unique_ptr<pthread_t[]> threads(new (std::nothrow) pthread_t[wanted]);
  pthread_attr_t like_a_worker;
  pthread_attr_init(&like_a_worker);
  pthread_attr_setstacksize(&like_a_worker, setting(tbb::global_control::thread_stack_size));
  size_t started = 0;
  std::mutex gate;
  gate.lock();
  while (threads && started < wanted && pthread_create(&threads[started], &like_a_worker, wait_at, &gate) == 0)
    ++started;
  gate.unlock();
  for (size_t i = 0; i < started; ++i)
    pthread_join(threads[i], nullptr);
  pthread_attr_destroy(&like_a_worker);
  return started;
}

// oneTBB's workers start each other, and one that fails to ends the process. So all teams together ask for no more
// workers than were once seen to be possible.
class Workers {
public:
  size_t hire(size_t wanted, size_t most) {
    const size_t hired_before = hired_.fetch_add(wanted), needed = lesser(hired_before + wanted, most);
    size_t possible = possible_;
    // Near a limit, a trial could take the place of a worker that is just starting.
    if (needed > possible && (!is_limited_ || (possible == 0 && hired_before == 0))) {
      // Workers start late, so trials do not add up. One thread is to spare, since one that was just joined may still
      // count against a limit.
      possible = greater(possible, greater(startable_threads(needed + 1), 1) - 1);
      possible_ = greater(possible_, possible);
      is_limited_ = possible < needed;
    }
    const size_t granted = possible >= needed ? wanted : possible - lesser(possible, hired_before);
    release(wanted - granted);
    return granted;
  }
  void release(size_t count) { hired_ -= count; }

private:
  std::atomic<size_t> hired_ = 0, possible_ = 0;
  std::atomic<bool> is_limited_ = false;
};
constinit Workers workers;

} // namespace

// One is kept between calls, since a worker takes some 80 microseconds to move to a new one.
struct Team::Arena : tbb::task_arena {
  using task_arena::task_arena;
  static inline constinit std::atomic<Arena *> spare = nullptr;
};

bool has_threads() { return true; }

void Team::recruit(size_t threads) {
  if (!is_first_process_to_ask())
    return;
  // oneTBB prints a warning if asked for more than it may give.
  const size_t most_workers = setting(tbb::global_control::max_allowed_parallelism) - 1;
  const size_t hired = workers.hire(lesser(threads - 1, most_workers), most_workers);
  if (hired == 0)
    return;
  const auto concurrency = static_cast<int>(1 + hired);
  std::unique_ptr<Arena> spare(Arena::spare.exchange(nullptr));
  arena_ = spare && spare->max_concurrency() == concurrency ? spare.release() : new (std::nothrow) Arena(concurrency);
  if (arena_ == nullptr)
    return workers.release(hired);
  threads_ += hired;
}

void Team::dismiss() {
  delete (host_may_finalize() ? arena_ : Arena::spare.exchange(arena_));
  workers.release(threads_ - 1);
}

void Team::release() {
  // In the child of a fork, the scheduler's locks may be held for good.
  if (Arena::spare != nullptr && is_first_process_to_ask())
    delete Arena::spare.exchange(nullptr);
}

void Team::isolate(void (*call)(const void *), const void *task) {
  tbb::this_task_arena::isolate([=] { call(task); });
}

void Team::share(size_t count, void (*call)(const void *, size_t), const void *task) const {
  // Isolated, so that a host which cancels its own tasks does not leave ours half done. The trait fp_settings takes
  // the caller's floating-point environment to the workers.
  tbb::task_group_context context(tbb::task_group_context::isolated, tbb::task_group_context::fp_settings);
  std::vector<unsigned char> begun(count);
  const auto run = [&](size_t i) {
    begun[i] = 1;
    call(task, i);
  };
  try {
    arena_->execute([&] { tbb::parallel_for(size_t{0}, count, run, context); });
  } catch (const std::runtime_error &) {
    // oneTBB could not start a worker after all; our tasks throw no such error. The tasks that began have ended.
    for (size_t i = 0; i < count; ++i)
      if (begun[i] == 0)
        call(task, i);
  }
}

} // namespace sunzi

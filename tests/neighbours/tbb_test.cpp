// A host that uses oneTBB, or that may start few threads.
#include "tests/api/child.hpp"

#include <dlfcn.h>
#include <doctest/doctest.h>
#include <oneapi/tbb/global_control.h>
#include <sunzi/sunzi.hpp>

#include <atomic>
#include <thread>

namespace {

// As a container's limit: threads that have ended do not count.
std::atomic<int> most_threads = INT_MAX, living_threads = 0;
// Or a limit that is reached between one moment and the next.
std::atomic<int> starts_left = INT_MAX;

struct Start {
  void *(*function)(void *);
  void *argument;
};

void *counted(void *erased) {
  const std::unique_ptr<Start> start(static_cast<Start *>(erased));
  void *result = start->function(start->argument);
  --living_threads;
  return result;
}

} // namespace

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
extern "C" int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*function)(void *),
                              void *argument) noexcept {
  if (++living_threads > most_threads || starts_left-- <= 0) {
    --living_threads;
    return EAGAIN;
  }
  const auto create = reinterpret_cast<decltype(&pthread_create)>(dlsym(RTLD_NEXT, "pthread_create"));
  return create(thread, attributes, counted, new (std::nothrow) Start{function, argument});
}

namespace sunzi::tests {
namespace {

using Control = tbb::global_control;

bool multiplies_on(size_t threads) {
  const mpz_class a = (mpz_class(1) << 12'000'000) / 7;
  return mul(a, a + 1, Options().threads(threads)) == a * (a + 1);
}

TEST_CASE("the host may finalize oneTBB, and call again") {
  CHECK(holds_in_a_child([] {
    for (int round = 0; round < 2; ++round) {
      const Control two(Control::max_allowed_parallelism, 2);
      tbb::task_scheduler_handle handle{tbb::attach{}};
      if (!multiplies_on(2))
        return false;
      tbb::finalize(handle);
    }
    return true;
  }));
}

TEST_CASE("a host that takes its handle after the calls may finalize once it has released the scratch") {
  CHECK(holds_in_a_child([] {
    const Control two(Control::max_allowed_parallelism, 2);
    const bool right = multiplies_on(2);
    release_scratch();
    tbb::task_scheduler_handle handle{tbb::attach{}};
    tbb::finalize(handle);
    return right;
  }));
}

TEST_CASE("a call makes do with the threads that can be started") {
  for (const int limit : {0, 1, 3})
    CHECK(holds_in_a_child([&] {
      const Control many(Control::max_allowed_parallelism, 8);
      most_threads = limit;
      const bool right = multiplies_on(8) && multiplies_on(8);
      most_threads = INT_MAX;
      return right && multiplies_on(8) && living_threads != 0;
    }));
}

TEST_CASE("teams within teams keep to the limit together") {
  CHECK(holds_in_a_child([] {
    const Control many(Control::max_allowed_parallelism, 8);
    constexpr size_t n = 60;
    const mpz_class x = mpz_class(1) << 330;
    std::vector<mpz_class> a(n * n, 1);
    for (size_t i = 0; i < n; ++i)
      a[i * n + i] = x + 1;
    most_threads = 3;
    tbb::task_scheduler_handle handle{tbb::attach{}};
    const bool right = matrix_det(MatrixView<const mpz_class>(a, n, n), Options().threads(8)) == (x + n)
                                                                                                     << 330 * (n - 1);
    tbb::finalize(handle);
    return right;
  }));
}

TEST_CASE("a call goes on alone if its worker fails to start at the last moment") {
  CHECK(holds_in_a_child([] {
    const Control two(Control::max_allowed_parallelism, 2);
    starts_left = 2;
    return multiplies_on(2) && starts_left < 0 && multiplies_on(2);
  }));
}

#ifdef __GLIBC__
// Of a black box on a worker.
size_t stack_bytes() {
  const std::thread::id caller = std::this_thread::get_id();
  std::atomic<size_t> seen = 0;
  Builder(1, 1000, Options().threads(2)).run([&](uint64_t) {
    for (int ms = 0; ms < 20'000 && seen == 0 && std::this_thread::get_id() == caller; ++ms)
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    if (pthread_attr_t own; std::this_thread::get_id() != caller && pthread_getattr_np(pthread_self(), &own) == 0) {
      size_t bytes = 0;
      pthread_attr_getstacksize(&own, &bytes);
      seen = bytes;
    }
    return 1U;
  });
  return seen;
}

TEST_CASE("a black box has 4 MiB of stack, or what the host tells oneTBB") {
  const Control two(Control::max_allowed_parallelism, 2);
  CHECK(holds_in_a_child([] { return stack_bytes() >= size_t{4} << 20; }));
  const Control deep(Control::thread_stack_size, size_t{64} << 20);
  CHECK(holds_in_a_child([] { return stack_bytes() >= size_t{64} << 20; }));
}
#endif

} // namespace
} // namespace sunzi::tests

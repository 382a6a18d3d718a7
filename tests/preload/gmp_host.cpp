// A program that knows only GMP, and does what hosts do: it has threads, forks, jumps, traps and runs out of memory.
#include "tests/preload/digest.hpp"

#include <gmpxx.h>

#include <atomic>
#include <cerrno>
#include <cfenv>
#include <csetjmp>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <thread>

#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

namespace {

// Counts down to a malloc that fails. GMP's allocator goes round it.
thread_local long mallocs_to_failure = -1;

uint64_t work(unsigned long bits) {
  const mpz_class a = (mpz_class(1) << 2 * bits) / 1000003, b = (mpz_class(1) << bits) / 999983;
  mpz_class x = a * b + a % b + b * b;
  std::vector<char> text(bits + 10);
  mpz_set_str(x.get_mpz_t(), mpz_get_str(text.data(), 10, x.get_mpz_t()), 10);
  return mpz_fdiv_ui(x.get_mpz_t(), 4294967291);
}

uint64_t work_at_all_lengths() {
  Digest digest;
  for (const unsigned long bits : {500, 8000, 60000, 400000})
    digest.add(work(bits));
  return digest.value();
}

void print_work() { std::printf("%" PRIx64 "\n", work_at_all_lengths()); }

// Their first calls race, and their stacks are small.
void threads() {
  pthread_attr_t small;
  pthread_attr_init(&small);
  pthread_attr_setstacksize(&small, size_t{256} << 10);
  pthread_t all[6];
  for (pthread_t &thread : all)
    pthread_create(&thread, &small, [](void *) -> void * { return print_work(), nullptr; }, nullptr);
  for (const pthread_t thread : all)
    pthread_join(thread, nullptr);
}

// While another thread is at work, from its first call on.
void forks() {
  std::atomic<bool> done = false;
  std::thread busy([&] {
    while (!done)
      work(300000);
  });
  for (int k = 0; k < 8; ++k) {
    std::fflush(stdout);
    if (fork() == 0) {
      alarm(100);
      print_work();
      std::fflush(stdout);
      _exit(0);
    }
    int status = -1;
    wait(&status);
    std::printf("%d\n", status);
  }
  done = true;
  busy.join();
}

// Each block carries its size, which GMP must give back.
void allocators() {
  static std::atomic<long> blocks = 0;
  static constexpr auto allocate = [](size_t bytes) -> void * {
    ++blocks;
    return &(*static_cast<size_t *>(std::malloc(bytes + 8)) = bytes) + 1;
  };
  static constexpr auto release = [](void *block, size_t bytes) {
    if (static_cast<size_t *>(block)[-1] != bytes)
      std::abort();
    --blocks;
    std::free(static_cast<size_t *>(block) - 1);
  };
  const auto reallocate = [](void *block, size_t old_bytes, size_t bytes) {
    void *moved = std::memcpy(allocate(bytes), block, std::min(old_bytes, bytes));
    release(block, old_bytes);
    return moved;
  };
  mp_set_memory_functions(allocate, reallocate, release);
  print_work();
  std::printf("%ld\n", blocks.load());
}

// As in PARI, the handler jumps at once, unless GMP's allocator is at work.
void jumps() {
  static sigjmp_buf top;
  static volatile sig_atomic_t may_jump = 0, count = 0;
  static constexpr auto unjumped = [](auto call) {
    const sig_atomic_t before = may_jump;
    may_jump = 0;
    void *result = call();
    may_jump = before;
    return result;
  };
  mp_set_memory_functions(
      [](size_t bytes) { return unjumped([=] { return std::malloc(bytes); }); },
      [](void *block, size_t, size_t bytes) { return unjumped([=] { return std::realloc(block, bytes); }); },
      [](void *block, size_t) { unjumped([=] { return std::free(block), nullptr; }); });
  std::signal(SIGALRM, [](int) {
    if (may_jump != 0)
      siglongjmp(top, 1); // NOLINT(bugprone-signal-handler)
  });
  static mp_limb_t a[5000], r[10000], q[5000];
  static unsigned char text[100000];
  std::fill(std::begin(a), std::end(a), 0x1234'5678'9abc'def1);
  const itimerval often{{0, 317}, {0, 317}}, never{};
  setitimer(ITIMER_REAL, &often, nullptr);
  sigsetjmp(top, 1);
  may_jump = 0;
  count = count + 1;
  if (const long n = count % 50 == 0 ? 4000 : 100 + count % 7 * 100; count < 2000)
    for (may_jump = 1;;) {
      mpn_mul(r, a, n, a + 1, n);
      if (count % 2 == 0)
        mpn_tdiv_qr(q, r, 0, r, 2 * n, a, n);
      if (count % 3 == 0)
        mpn_get_str(text, 10, std::copy_n(a, n, r) - n, n);
    }
  setitimer(ITIMER_REAL, &never, nullptr);
  // No other call in this scene is a square.
  mpn_sqr(r, a, 4000);
  Digest digest;
  digest.add_all(r);
  digest.print("after the jumps", count);
  print_work();
}

// No worker may take a signal that the host has blocked.
void awaited_signal() {
  print_work();
  sigset_t awaited;
  sigemptyset(&awaited);
  sigaddset(&awaited, SIGTERM);
  pthread_sigmask(SIG_BLOCK, &awaited, nullptr);
  kill(getpid(), SIGTERM);
  print_work();
  std::printf("%d\n", sigwaitinfo(&awaited, nullptr));
}

void state() {
  std::fesetround(FE_UPWARD);
  std::feclearexcept(FE_ALL_EXCEPT);
  feenableexcept(FE_ALL_EXCEPT);
  errno = EDOM;
  const uint64_t digest = work_at_all_lengths();
  const int error = errno;
  fedisableexcept(FE_ALL_EXCEPT);
  work_at_all_lengths();
  sigset_t blocked;
  pthread_sigmask(SIG_BLOCK, nullptr, &blocked);
  std::printf("%" PRIx64 " %d %d %d %d\n", digest, error, std::fetestexcept(FE_ALL_EXCEPT), std::fegetround(),
              sigismember(&blocked, SIGINT));
}

} // namespace

#ifndef SUNZI_TEST_SANITIZED
extern "C" void *__libc_malloc(size_t); // NOLINT(bugprone-reserved-identifier)
extern "C" void *malloc(size_t size) noexcept {
  return mallocs_to_failure >= 0 && mallocs_to_failure-- == 0 ? nullptr : __libc_malloc(size);
}
#endif

namespace {

void starved() {
  mp_set_memory_functions([](size_t bytes) { return std::calloc(bytes, 1); }, nullptr, nullptr);
  print_work();
  for (long k = 0; k < 120; ++k) {
    mallocs_to_failure = k;
    uint64_t digest = 0;
    try {
      digest = work(150000);
    } catch (const std::bad_alloc &) { // the vector in `work`
      digest = work(150000);
    }
    mallocs_to_failure = -1;
    std::printf("%" PRIx64 "\n", digest);
  }
}

} // namespace

int main(int argc, char **argv) {
  return play_named(argc, argv,
                    {{"work", print_work},
                     {"threads", threads},
                     {"forks", forks},
                     {"allocators", allocators},
                     {"jumps", jumps},
                     {"state", state},
                     {"signal", awaited_signal},
                     {"starved", starved}});
}

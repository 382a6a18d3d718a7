// Each process reports its own calls. One that took none is silent, unless it is the program that was started: a script
// may run hundreds of others.
#include "preload/front/report.hpp"

#include <algorithm>
#include <cerrno>
#include <cinttypes>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <ctime>

#include <fcntl.h>
#include <pthread.h>
#include <sys/stat.h>
#include <unistd.h>

namespace sunzi::preload {
namespace {

constexpr size_t most_remarks = 8, remark_bytes = 400;
// Above those that a shell lets its user name.
constexpr int least_spare_descriptor = 100;

bool is_wanted;
pid_t started_process;
std::uint64_t start_ns;
// Many programs close their standard error before they end, so there is a spare.
int spare_error = -1;
struct stat error_file;

std::atomic<Tally *> tallies;
std::atomic<size_t> remark_count;
char remarks[most_remarks][remark_bytes];
[[gnu::tls_model("initial-exec")]] thread_local std::uint64_t counted_ns;

std::uint64_t now_ns() {
  timespec time{};
  clock_gettime(CLOCK_MONOTONIC, &time);
  return static_cast<std::uint64_t>(time.tv_sec) * 1'000'000'000 + static_cast<std::uint64_t>(time.tv_nsec);
}

void restart_report() {
  start_ns = now_ns();
  for (Tally *tally = tallies; tally != nullptr; tally = tally->next)
    tally->calls = tally->ns = 0;
}

// The value is the number of the started process, or 1 for whichever reads it.
[[gnu::constructor]] void start_report() {
  const char *value = secure_getenv("SUNZI_PRELOAD_REPORT");
  const auto number = static_cast<pid_t>(value != nullptr ? std::strtol(value, nullptr, 10) : 0);
  const int host_errno = errno;
  is_wanted = number > 0 && fstat(STDERR_FILENO, &error_file) == 0;
  if (is_wanted) {
    started_process = number == 1 ? getpid() : number;
    spare_error = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, least_spare_descriptor);
    restart_report();
    pthread_atfork(nullptr, nullptr, restart_report);
  }
  errno = host_errno;
}

// The program may have given either number to a file of its own.
int first_standard_error() {
  for (const int descriptor : {STDERR_FILENO, spare_error})
    if (struct stat file{};
        fstat(descriptor, &file) == 0 && file.st_dev == error_file.st_dev && file.st_ino == error_file.st_ino)
      return descriptor;
  return -1;
}

// In integers, so that neither the locale nor a floating-point trap has a say.
struct Milliseconds {
  char text[32];
  explicit Milliseconds(std::uint64_t ns) {
    std::snprintf(text, sizeof text, "%" PRIu64 ".%" PRIu64 " ms", ns / 1'000'000, ns / 100'000 % 10);
  }
};

[[gnu::destructor]] void print_report() {
  std::uint64_t calls = 0, ns = 0;
  for (const Tally *tally = tallies; tally != nullptr; tally = tally->next) {
    calls += tally->calls;
    ns += tally->ns;
  }
  const int out = is_wanted && (calls != 0 || getpid() == started_process) ? first_standard_error() : -1;
  if (out < 0)
    return;
  // A reader that has gone must not change the exit status.
  const auto on_broken_pipe = std::signal(SIGPIPE, SIG_IGN);
  if (calls == 0)
    dprintf(out,
            "sunzi: nothing was taken from %s. It made no long call, or its GMP is static or linked with -Bsymbolic.\n",
            program_invocation_short_name);
  else
    dprintf(out, "sunzi: took %" PRIu64 " calls from %s, in %s of its %s\n", calls, program_invocation_short_name,
            Milliseconds(ns).text, Milliseconds(now_ns() - start_ns).text);
  for (const Tally *tally = tallies; tally != nullptr; tally = tally->next)
    if (tally->calls != 0)
      dprintf(out, "  %-24s %10" PRIu64 " %14s\n", tally->symbol + (*tally->symbol == '_' ? std::strlen("__g") : 0),
              tally->calls.load(), Milliseconds(tally->ns).text);
  for (size_t k = 0; k < std::min(remark_count.load(), most_remarks); ++k)
    dprintf(out, "sunzi: %s\n", remarks[k]);
  std::signal(SIGPIPE, on_broken_pipe);
}

} // namespace

// The clock stands still during the calls that are counted meanwhile.
Stopwatch::Stopwatch() {
  if (is_wanted)
    start_ = now_ns() - counted_ns;
}

void Stopwatch::count_in(Tally &tally) const {
  if (start_ == 0)
    return;
  const std::uint64_t ns = now_ns() - counted_ns - start_;
  counted_ns += ns;
  tally.ns += ns;
  ++tally.calls;
  if (!tally.is_listed && !tally.is_listed.exchange(true))
    for (tally.next = tallies; !tallies.compare_exchange_weak(tally.next, &tally);) {
    }
}

void remark(const char *text, const char *detail) {
  char line[remark_bytes] = {};
  std::snprintf(line, sizeof line, "%s%s%s", text, detail != nullptr ? ": " : "", detail != nullptr ? detail : "");
  for (const char *earlier : remarks)
    if (std::strcmp(earlier, line) == 0)
      return;
  if (const size_t k = remark_count++; k < most_remarks)
    std::memcpy(remarks[k], line, sizeof line);
}

} // namespace sunzi::preload

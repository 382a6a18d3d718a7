// The back lies beside the front. It comes in two builds, so that a program on one thread gets neither oneTBB nor a C++
// library, whose names could clash with those of a library that it loads later.
#include "preload/front/back.hpp"

#include "preload/front/callers.hpp"
#include "preload/front/report.hpp"
#include "preload/signals.hpp"

#include <atomic>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include <dlfcn.h>
#include <link.h>
#include <unistd.h>

namespace sunzi::preload {
namespace {

// Unlike a mutex, a pthread_once_t starts afresh in the child of a fork.
pthread_once_t settings_once = PTHREAD_ONCE_INIT;
Settings given_settings;
std::atomic<const Offers *> back;
Caller back_code; // written before `back`
std::atomic<bool> is_settled;
// The process in which a thread has begun to open it. The child of a fork at that moment does without, since its
// loader may be halfway.
std::atomic<pid_t> opener;
[[gnu::tls_model("initial-exec")]] thread_local bool thread_is_ready;

void read_settings() {
  const char *threads = secure_getenv("SUNZI_PRELOAD_THREADS"), *eager = secure_getenv("SUNZI_PRELOAD_EAGER");
  const bool is_number = threads != nullptr && *threads != 0 && threads[std::strspn(threads, "0123456789")] == 0;
  if (threads != nullptr && !is_number)
    remark("SUNZI_PRELOAD_THREADS is ignored, since it is no whole number", threads);
  given_settings = {is_number ? std::strtoull(threads, nullptr, 10) : 1,
                    eager != nullptr && std::strcmp(eager, "1") == 0};
}

[[gnu::constructor]] void keep_settings() { settings(); }

// The loader has noted the front's folder, so a later change of directory does not matter.
void *open_beside_front(const char *name) {
  Dl_info info;
  link_map *front = nullptr;
  char folder[PATH_MAX], link[2 * PATH_MAX], real[PATH_MAX];
  if (dladdr1(&back, &info, reinterpret_cast<void **>(&front), RTLD_DL_LINKMAP) == 0 ||
      dlinfo(front, RTLD_DI_ORIGIN, folder) != 0)
    return nullptr;
  std::snprintf(link, sizeof link, "%s/%s", folder, basename(info.dli_fname));
  if (realpath(link, real) == nullptr)
    return nullptr;
  *std::strrchr(real, '/') = 0;
  std::snprintf(link, sizeof link, "%s/%s", real, name);
  return dlopen(link, RTLD_NOW | RTLD_LOCAL);
}

void open_and_ask() {
  void *library = settings().threads != 1 ? open_beside_front("sunzi-preload-threads.so") : nullptr;
  if (library == nullptr)
    library = open_beside_front("sunzi-preload-serial.so");
  void *entry = library != nullptr ? dlsym(library, "sunzi_preload_offers") : nullptr;
  if (entry == nullptr)
    return remark("the kernels could not be loaded", dlerror());
  back_code = library_at(entry);
  back = reinterpret_cast<decltype(&sunzi_preload_offers)>(entry)(SUNZI_VERSION, &settings());
  if (back == nullptr)
    remark("the kernels are of another version, or SUNZI_ISA names no tier", nullptr);
}

} // namespace

const Settings &settings() {
  pthread_once(&settings_once, read_settings);
  return given_settings;
}

thread_local constinit int unloading_depth = 0;

bool has_back_failed() { return is_settled && back == nullptr; }
bool is_back_open() { return back != nullptr; }

bool is_in_back(const void *address) { return back != nullptr && back_code.holds(address); }

const Offers *open_back() {
  if (thread_is_ready)
    return back;
  const HeldSignals held;
  // The C library ends the process if it cannot allocate a thread's variables.
  void *volatile room = std::malloc(size_t{1} << 16);
  const bool has_room = room != nullptr;
  std::free(room);
  if (has_room && !is_settled && unloading_depth == 0) {
    const pid_t earlier = opener.exchange(getpid());
    if (earlier == 0)
      open_and_ask();
    if (earlier != getpid())
      is_settled = true;
  }
  if (!has_room || !is_settled)
    return nullptr;
  if (const Offers *offers = back)
    offers->enter_thread();
  thread_is_ready = true;
  return back;
}

} // namespace sunzi::preload

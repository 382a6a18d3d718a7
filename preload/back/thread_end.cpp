// The C library takes the loader's lock to register a thread's destructor. A worker would wait for that for ever, if
// the call that it helps with came from a library's constructor. So the linker sends the back's registrations here,
// onto a key.
#include <cstddef>

#include <pthread.h>

namespace {

struct Destructor {
  void (*destroy)(void *);
  void *object;
};

// The back has two: for its scratch, and for its team.
constexpr size_t most_destructors = 4;
thread_local constinit Destructor destructors[most_destructors] = {};
thread_local constinit size_t destructor_count = 0;
pthread_key_t thread_end_key;
bool has_thread_end_key;

void run_destructors(void * /*destructors*/) {
  while (destructor_count != 0) {
    --destructor_count;
    const Destructor last = destructors[destructor_count];
    last.destroy(last.object);
  }
}

[[gnu::constructor]] void make_thread_end_key() {
  has_thread_end_key = pthread_key_create(&thread_end_key, run_destructors) == 0;
}

} // namespace

// NOLINTNEXTLINE(bugprone-reserved-identifier)
extern "C" int __wrap___cxa_thread_atexit(void (*destroy)(void *), void *object, void * /*library*/) {
  if (!has_thread_end_key || destructor_count == most_destructors)
    return -1;
  destructors[destructor_count++] = {destroy, object};
  return pthread_setspecific(thread_end_key, destructors);
}

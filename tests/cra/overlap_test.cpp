// What goes on while one worker rebuilds the values or saves. Hooks under GMP and the system hold that worker still.
// These also run under ThreadSanitizer.
#include "tests/cra/threads.hpp"
#include "tests/random.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <atomic>
#include <dlfcn.h>
#include <filesystem>
#include <functional>
#include <unistd.h>
#include <utility>

using namespace sunzi;
using namespace sunzi::tests;

namespace {

std::function<void()> on_sync, on_allocation;

// While it lives, GMP calls on_allocation.
class AllocationHook {
public:
  explicit AllocationHook(std::function<void()> hook) {
    on_allocation = std::move(hook);
    mp_get_memory_functions(&allocate_, &reallocate_, &free_);
    const auto hooked = [](size_t bytes) {
      on_allocation();
      return allocate_(bytes);
    };
    mp_set_memory_functions(hooked, reallocate_, free_);
  }
  ~AllocationHook() { mp_set_memory_functions(allocate_, reallocate_, free_); }
  AllocationHook(const AllocationHook &) = delete;
  AllocationHook &operator=(const AllocationHook &) = delete;

private:
  static inline void *(*allocate_)(size_t);
  void *(*reallocate_)(void *, size_t, size_t) = nullptr;
  void (*free_)(void *, size_t) = nullptr;
};

constexpr size_t entry_count = 10'000, leading_calls = 10, further_calls = 20;

// Entry k is first + k.
void write_image(Image &image, uint64_t first) {
  for (size_t k = 0; k < entry_count; ++k)
    image.residues[k] = first + k;
}

// Counts a call of the box. A few images start the rebuilding, and later calls wait until it is half done, or they
// could use up the queue before then. The next call ends the wait too, since the judge may lack the image of this one.
void keep_pace(std::atomic<size_t> &calls, const std::atomic<size_t> &allocations) {
  if (const size_t call = ++calls; call > leading_calls)
    wait_for([&] { return allocations >= entry_count / 2 || calls != call; });
}

Builder early_builder(size_t threads) {
  Builder builder(entry_count, 1'000'000, Options().threads(threads));
  builder.seed(1).termination(Termination::Earliest, 1e-9);
  return builder;
}

bool has_values(const Builder &builder, uint64_t first) {
  const std::vector<mpz_class> xs = builder.integers();
  return std::ranges::all_of(xs, [&](const mpz_class &x) { return x == big(first++); });
}

} // namespace

extern "C" int fsync(int descriptor) { // NOLINT(readability-inconsistent-declaration-parameter-name)
  if (on_sync)
    on_sync();
  return reinterpret_cast<int (*)(int)>(dlsym(RTLD_NEXT, "fsync"))(descriptor);
}

TEST_CASE("the boxes go on while a long vector is rebuilt" * doctest::skip(!has_two_threads())) {
  std::atomic<size_t> calls = 0, allocations = 0;
  bool went_on = false;
  Builder builder = early_builder(2), serial = early_builder(1);
  {
    // Only the vector's values take so many allocations.
    const AllocationHook hook([&] {
      if (++allocations == entry_count / 2)
        went_on = wait_for([&, before = calls.load()] { return calls > before + further_calls; });
    });
    builder.run([&](Image &image) {
      keep_pace(calls, allocations);
      write_image(image, 5);
    });
  }
  CHECK(went_on);
  CHECK(has_values(builder, 5));
  CHECK(builder.prime_count() == serial.run([](Image &image) { write_image(image, 5); }).prime_count());
}

TEST_CASE("a higher grade discards a vector that is being rebuilt" * doctest::skip(!has_two_threads())) {
  std::atomic<size_t> calls = 0, graded_calls = 0, allocations = 0;
  Builder builder = early_builder(2);
  {
    const AllocationHook hook([&] {
      if (++allocations == entry_count / 2)
        wait_for([&] { return graded_calls > further_calls; });
    });
    builder.run([&](Image &image) {
      keep_pace(calls, allocations);
      image.grade = allocations >= entry_count / 2 ? 1 : 0;
      graded_calls += image.grade;
      write_image(image, image.grade == 0 ? 666 : 7);
    });
  }
  CHECK(graded_calls > further_calls);
  CHECK(has_values(builder, 7));
}

TEST_CASE("the boxes go on, and may restart, while a checkpoint is saved" * doctest::skip(!has_two_threads())) {
  const std::string path = std::filesystem::temp_directory_path() / ("sunzi-overlap-" + std::to_string(getpid()));
  std::atomic<size_t> calls = 0, syncs = 0, calls_in_save = 0;
  bool went_on = false;
  on_sync = [&] {
    if (syncs++ == 0)
      went_on = wait_for([&] { return calls_in_save > further_calls; });
  };
  Builder builder(1, 3000, Options().threads(2));
  builder.checkpoint(path, 0).run([&](Image &image) {
    // The first call waits for the second worker, which then keeps its primes for the time of the save.
    const bool is_first = calls++ == 0;
    wait_for([&] { return is_first ? calls > 1 : syncs != 0; });
    const size_t late = syncs != 0 ? ++calls_in_save : 0;
    image.residues[0] = late < 5 ? 666 : 7;
    return late == 5 ? Verdict::Restart : Verdict::Good;
  });
  on_sync = nullptr;
  CHECK(went_on);
  CHECK(builder.integers()[0] == 7);
  Builder resumed(1, 3000);
  resumed.resume(path);
  CHECK(resumed.run([](uint64_t) { return 666; }).integers()[0] == 7);
  std::filesystem::remove(path);
}

TEST_CASE("progress is reported while a worker is far behind with its looks" * doctest::skip(!has_two_threads())) {
  struct Reports {
    uint64_t last_bits = 0, longest_gap_bits = 0;
  } reports;
  const sunzi_progress progress = [](void *context, uint64_t bits, uint64_t) {
    auto &[last_bits, longest_gap_bits] = *static_cast<Reports *>(context);
    longest_gap_bits = std::max(longest_gap_bits, bits - std::exchange(last_bits, bits));
    return bits > 20'000 ? 1 : 0;
  };
  const mpz_class x = (mpz_class(1) << 50'000) / 3;
  Builder builder(1, 100'000, Options().threads(2).progress(progress, &reports));
  builder.termination(Termination::Earliest, 1e-9);
  const AllocationHook hook([caller = std::this_thread::get_id()] {
    if (std::this_thread::get_id() != caller)
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
  });
  std::atomic<size_t> calls = 0;
  CHECK_THROWS_WITH(builder.run([&](uint64_t p) {
    if (calls++ == 0)
      wait_for([&] { return calls > 1; });
    return mpz_fdiv_ui(x.get_mpz_t(), p);
  }),
                    "cancelled by the progress callback");
  // The queue holds 256 primes of 50 bits.
  CHECK(reports.longest_gap_bits < 200 * 50);
}

TEST_CASE("skips beyond the last prime that is needed do not use up the patience" * doctest::skip(!has_two_threads())) {
  std::atomic<size_t> calls = 0, allocations = 0, skips = 0;
  Builder builder = early_builder(2);
  const AllocationHook hook([&] {
    if (++allocations == entry_count / 2)
      wait_for([&] { return skips > 5; });
  });
  builder.patience(5).run([&](Image &image) {
    keep_pace(calls, allocations);
    write_image(image, 5);
    return allocations >= entry_count / 2 && ++skips != 0 ? Verdict::Skip : Verdict::Good;
  });
  CHECK(skips > 5);
  CHECK(has_values(builder, 5));
}

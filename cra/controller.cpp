// Runs a black box on any number of threads, after Dumas, Gautier and Roch. There is no master and there are no rounds.
// Each worker, the caller among them, repeats three steps:
//
//   1. It lets the builder catch up: look at the images, or save them. One worker at a time does that, and the others
//      skip the step.
//   2. It takes a prime, and calls the box.
//   3. It hands in the verdict.
//
// One mutex guards the builder. It is held to draw a prime, to copy an image and to report progress. It is not held
// while the box runs, while values are rebuilt, or while a checkpoint is written.
//
// A worker that gets no prime does not wait for one. It leaves, so that oneTBB can use its thread for the final
// reconstruction. If primes turn out to be wanted after all, the others finish theirs, and the whole team starts again.
#include "cra/controller.hpp"

#include "support/team.hpp"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <thread>
#include <utility>

namespace sunzi::cra {
namespace {

class Controller {
public:
  Controller(Builder &builder, sunzi_black_box box, void *context)
      : builder_(builder), box_(box), context_(context), restarts_(builder.restarts()) {}

  void run() {
    const Team team(builder_.options().threads);
    while (!failure_ && !builder_.is_done()) {
      if (std::exchange(has_primes_out_, false))
        builder_.take_back_all();
      short_handed_ = caller_left_ = regroup_ = false;
      // Isolated, so that a worker which waits in a parallel loop cannot pick up the task of being another worker.
      team.for_each(team.threads(), [&](size_t) { team.isolated([this] { work(); }); });
    }
    attempt([this] { builder_.recall(); });
    if (failure_)
      std::rethrow_exception(failure_);
    builder_.report_progress();
  }

private:
  // One call of the box. It is abandoned once the run ends, or restarts.
  struct Call {
    const Controller &controller;
    Word restarts;
  };

  static int is_abandoned(const sunzi_image *image) {
    const Call &call = *static_cast<const Call *>(image->controller);
    return call.controller.ended_ || call.controller.restarts_ != call.restarts ? 1 : 0;
  }

  // Runs a step on the builder, under the lock, and publishes what the boxes may poll. The first failure ends the run.
  template <class Step> void attempt(const Step &step) {
    try {
      step();
    } catch (...) {
      failure_ = failure_ ? failure_ : std::current_exception();
    }
    ended_ = failure_ || builder_.is_done();
    restarts_ = builder_.restarts();
  }

  void work() {
    std::vector<Word> residues;
    std::unique_lock lock(mutex_);
    attempt([&] { residues.resize(builder_.goal().length); });
    while (const Word prime = next_prime(lock)) {
      Call call{*this, restarts_};
      ++calls_;
      lock.unlock();
      std::ranges::fill(residues, 0);
      sunzi_image image{prime, as_uint64(residues.data()), residues.size(), 0, is_abandoned, &call};
      const sunzi_verdict verdict = box_(context_, &image);
      lock.lock();
      --calls_;
      // A prime that was given up at the end is not bad. It stays out, to be taken back.
      if (ended_ && verdict == SUNZI_IMAGE_SKIP)
        has_primes_out_ = regroup_ = true;
      else
        attempt([&] { builder_.take_verdict(verdict, prime, residues.data(), image.grade); });
    }
    short_handed_ = true;
    caller_left_ = caller_left_ || std::this_thread::get_id() == caller_;
  }

  // 0 if this worker is to leave.
  Word next_prime(Builder::Lock &lock) {
    Word prime = 0;
    for (bool behind = true; behind && !failure_;) {
      attempt([&] {
        behind = builder_.catch_up(&lock);
        if (failure_ || builder_.is_done())
          return;
        if (std::this_thread::get_id() == caller_)
          builder_.report_progress();
        prime = behind || regroup_ ? 0 : builder_.name_prime();
      });
      // Only the caller reports progress and hears a cancellation, so it must not be away for a long backlog of looks.
      regroup_ = regroup_ || (prime != 0 && short_handed_) || (behind && caller_left_);
      if (caller_left_ && calls_ == 0)
        break;
    }
    return prime;
  }

  Builder &builder_;
  sunzi_black_box box_;
  void *context_;
  std::thread::id caller_ = std::this_thread::get_id();
  std::mutex mutex_;
  std::exception_ptr failure_;
  bool has_primes_out_ = true; // that no worker has; the host may have stepped the builder before
  bool short_handed_ = false;  // a worker has left
  bool caller_left_ = false;
  size_t calls_ = 0;     // of the box, under way
  bool regroup_ = false; // no more primes are named until the team has started again
  std::atomic<bool> ended_ = false;
  std::atomic<Word> restarts_;
};

} // namespace

void run(Builder &builder, sunzi_black_box box, void *context) { Controller(builder, box, context).run(); }

} // namespace sunzi::cra

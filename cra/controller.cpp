// Each worker takes a prime, calls the box and hands in the image, with no round to wait for. None ever blocks on
// another: one that gets no prime leaves, which happens only near the end.
#include "cra/controller.hpp"

#include "support/team.hpp"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <thread>

namespace sunzi::cra {
namespace {

class Controller {
public:
  Controller(Builder &builder, sunzi_black_box box, void *context)
      : builder_(builder), box_(box), context_(context), restarts_(builder.restarts()) {}

  void run() {
    const Team team(builder_.options().threads);
    while (!failure_ && !builder_.is_done()) {
      builder_.take_back_all();
      short_handed_ = regroup_ = false;
      team.for_each(team.threads(), [&](size_t) { team.isolated([this] { work(); }); });
    }
    attempt([this] { builder_.recall(); });
    if (!failure_)
      builder_.report_progress();
    if (failure_)
      std::rethrow_exception(failure_);
  }

private:
  struct Call {
    const Controller &controller;
    Word restarts;
  };

  static int is_abandoned(const sunzi_image *image) {
    const Call &call = *static_cast<const Call *>(image->controller);
    return call.controller.ended_ || call.controller.restarts_ != call.restarts ? 1 : 0;
  }

  // Under the lock. The first failure is the one reported.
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
    while (!ended_ && !regroup_) {
      Word prime = 0;
      attempt([&] {
        if (std::this_thread::get_id() == caller_)
          builder_.report_progress();
        prime = builder_.next();
      });
      if (prime == 0) {
        short_handed_ = true;
        return;
      }
      Call call{*this, restarts_};
      lock.unlock();
      std::ranges::fill(residues, 0);
      sunzi_image image{prime, as_uint64(residues.data()), residues.size(), 0, is_abandoned, &call};
      const sunzi_verdict verdict = box_(context_, &image);
      lock.lock();
      hand_in(verdict, prime, residues.data(), image.grade);
    }
  }

  void hand_in(sunzi_verdict verdict, Word prime, const Word *residues, Word grade) {
    // A prime that was given up at the end is not bad, and is recalled.
    if (ended_ && verdict == SUNZI_IMAGE_SKIP) {
      regroup_ = true;
      return;
    }
    const size_t before = builder_.prime_count();
    attempt([&] { builder_.put(verdict, prime, residues, grade); });
    // Those who left are needed if the end has moved away, or a slow image has freed the queue. The caller may be one.
    const size_t after = builder_.prime_count();
    regroup_ = regroup_ || (short_handed_ && (after <= before || after > before + 64));
  }

  Builder &builder_;
  sunzi_black_box box_;
  void *context_;
  std::thread::id caller_ = std::this_thread::get_id();
  std::mutex mutex_;
  std::exception_ptr failure_;
  bool short_handed_ = false, regroup_ = false;
  std::atomic<bool> ended_ = false;
  std::atomic<Word> restarts_;
};

} // namespace

void run(Builder &builder, sunzi_black_box box, void *context) { Controller(builder, box, context).run(); }

} // namespace sunzi::cra

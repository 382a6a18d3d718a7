// The state of one remaindering loop. It names primes, takes their verdicts in any order, and passes the images to the
// judge in the order of naming, so that the time an image takes cannot bias a test.
//
// Each prime that is named gets a ticket at the back of a queue, and the judge is fed from the front:
//
//   out       the black box has the prime; the tickets behind it have to wait
//   held      its image has come, and waits for its turn
//   dropped   its image is with the judge, or there will be none: the prime was bad, or was taken back
//
// `named_` remembers every prime, so that none is drawn twice.
#pragma once

#include "cra/judge.hpp"

#include <chrono>
#include <deque>
#include <mutex>
#include <string>
#include <unordered_map>

namespace sunzi::cra {

// The members are those of sunzi/builder.h, with valid arguments.
class Builder {
public:
  Builder(const Goal &goal, const sunzi_options &options) : goal_(goal), options_(options), judge_(goal_, options_) {}
  Builder(const Builder &) = delete;
  Builder &operator=(const Builder &) = delete;

  [[nodiscard]] const Goal &goal() const { return goal_; }
  [[nodiscard]] const sunzi_options &options() const { return options_; }
  [[nodiscard]] const Result &result() const { return result_; }
  [[nodiscard]] bool is_done() const { return result().state != SUNZI_RUNNING; }
  [[nodiscard]] size_t prime_count() const { return judge_is_stale_ ? 0 : judge_.images().count(); }
  // Grows whenever the primes that are out become worthless.
  [[nodiscard]] Word restarts() const { return restarts_; }

  PrimeSupply &supply() { return supply_; }
  // The length and the bounds stay.
  void set_goal(const Goal &goal);
  void set_patience(Word count) { patience_ = count; }
  void set_checkpoint(const char *path, unsigned seconds);

  Word next();
  void put(sunzi_verdict verdict, Word prime, const Word *residues, Word grade);

  // Those two in parts, for threads that share the builder under a lock. The first two are quick. catch_up does what
  // may be slow: it feeds the judge up to its next look, takes that look, and saves if that is due. For the look and
  // the save it gives up the lock. Meanwhile other threads name primes and take verdicts, and their own catch_up
  // returns at once. It returns whether there is more to do.
  using Lock = std::unique_lock<std::mutex>;
  Word name_prime();
  void take_verdict(sunzi_verdict verdict, Word prime, const Word *residues, Word grade);
  bool catch_up(Lock *lock);

  // The primes that are out will be named again. `recall` also saves.
  void take_back_all();
  void recall();
  void report_progress() const;

  void save(const char *path) const;
  void resume(const char *path);

private:
  using Clock = std::chrono::steady_clock;
  enum class Stage { out, held, dropped };
  struct Ticket {
    Word prime, evidence, log; // the log is 0 once it is dropped
    Stage stage;
    std::shared_ptr<const std::vector<Word>> residues; // if held; a save may still be reading them once it is dropped
  };
  // What a save needs beside the judge's images, which stay as they are while it runs.
  struct Snapshot {
    Word grade;
    size_t judged_count;
    std::vector<Ticket> held;
    std::vector<Word> answered_primes;
  };
  // A prime that is out has the number of its ticket, and is stale if that has left the queue.
  static constexpr Word answered = UINT64_MAX;

  void issue(Word prime, Word evidence);
  void drop(Ticket &ticket);
  void take_back(Ticket &ticket);
  void discard_images(bool and_those_out, const Ticket *kept);
  void take(sunzi_verdict verdict, Ticket *ticket, const Word *residues, Word grade);
  void commit(const Word *residues);
  void catch_up_fully();
  void reconsider();
  template <class Work> bool run_unlocked(Lock *lock, const Work &work);
  [[nodiscard]] Word log() const { return judge_is_stale_ ? 0 : judge_.log(); }
  [[nodiscard]] Snapshot snapshot() const;
  void write(const char *path, Snapshot snapshot) const;
  [[nodiscard]] Draw draw_new();
  void prepare_for_proof();

  Goal goal_;
  sunzi_options options_;
  Judge judge_;
  Result result_;
  bool judge_is_busy_ = false;  // a thread is reading its images outside the lock
  bool judge_is_stale_ = false; // and they have been discarded since
  PrimeSupply supply_;
  std::unordered_map<Word, Word> named_;
  std::vector<Word> recalled_;
  std::deque<Ticket> queue_;
  Word first_ticket_ = 0, queued_log_ = 0;
  Word grade_ = 0, restarts_ = 0;
  Word patience_ = 10'000, skips_ = 0; // since the last image
  Word discards_ = 0, record_log_ = 0; // since the images last reached a record
  std::string checkpoint_path_;
  std::chrono::seconds checkpoint_interval_{};
  Clock::time_point saved_at_;
  bool may_save_ = false; // a verdict has come since the last look at the clock
};

} // namespace sunzi::cra

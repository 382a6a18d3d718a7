// Names primes and takes their verdicts, in any order. The judge gets the images in the order of naming, so the time
// that an image takes cannot bias a test.
#pragma once

#include "cra/judge.hpp"

#include <chrono>
#include <deque>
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
  [[nodiscard]] const Result &result() const { return judge_.result(); }
  [[nodiscard]] bool is_done() const { return result().state != SUNZI_RUNNING; }
  [[nodiscard]] size_t prime_count() const { return judge_.images().count(); }
  // Grows whenever the primes that are out become worthless.
  [[nodiscard]] Word restarts() const { return restarts_; }

  PrimeSupply &supply() { return supply_; }
  // The length and the bounds stay.
  void set_goal(const Goal &goal);
  void set_patience(Word count) { patience_ = count; }
  void set_checkpoint(const char *path, unsigned seconds);

  Word next();
  void put(sunzi_verdict verdict, Word prime, const Word *residues, Word grade);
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
    std::vector<Word> residues; // if held
  };
  // A prime that is out has the number of its ticket, and is stale if that has left the queue.
  static constexpr Word answered = UINT64_MAX;

  void issue(Word prime, Word evidence);
  void drop(Ticket &ticket);
  void take_back(Ticket &ticket);
  void discard_images(bool and_those_out, const Ticket *kept);
  void take(sunzi_verdict verdict, Ticket *ticket, const Word *residues, Word grade);
  void commit(const Word *residues);
  void settle();
  [[nodiscard]] Draw draw_new();
  void prepare_for_proof();

  Goal goal_;
  sunzi_options options_;
  Judge judge_;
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
};

} // namespace sunzi::cra

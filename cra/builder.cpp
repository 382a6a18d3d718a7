#include "cra/builder.hpp"

#include <algorithm>
#include <utility>

namespace sunzi::cra {
namespace {

constexpr size_t most_primes = size_t{1} << 26;
// The queue may grow to this, or to the number of images, behind a prime that is slow to come back.
constexpr size_t least_queue_room = size_t{1} << 14;

[[noreturn]] void fail_too_many() {
  fail(SUNZI_TOO_LARGE, "the result takes more than the limit of %zu primes", most_primes);
}

} // namespace

void Builder::set_goal(const Goal &goal) {
  if (goal.wrong_bits != 0 && goal.termination != SUNZI_AT_BOUND)
    fail(SUNZI_INVALID_ARGUMENT, "wrong images could pass any test, so a tolerance needs SUNZI_AT_BOUND");
  goal_ = goal;
  judge_.reconsider();
}

void Builder::set_checkpoint(const char *path, unsigned seconds) {
  checkpoint_path_ = path != nullptr ? path : "";
  checkpoint_interval_ = std::chrono::seconds(seconds);
  saved_at_ = Clock::now();
}

void Builder::report_progress() const {
  const Word total = ceil_div(goal_.proof_log(), log_of_two);
  options_.report_progress(is_done() ? total : lesser(judge_.log() / log_of_two, total), total);
}

// Refuses a hopeless bound at once, and spares a known number of images the copies of growing.
void Builder::prepare_for_proof() {
  const Word bits = goal_.proof_log() / log_of_two, each = supply_.is_own() ? supply_.modulus_bits() : 64;
  if (bits / each > most_primes)
    fail_too_many();
  judge_.reserve(bits / (each - 1) + 1);
}

Draw Builder::draw_new() {
  for (Word repeats = 0; repeats <= 16 * named_.size() + 1000; ++repeats) {
    const Draw draw = supply_.draw(goal_.termination != SUNZI_AT_BOUND, named_.size());
    if (draw.prime == 1)
      fail(SUNZI_INVALID_ARGUMENT, "the prime source gave 1");
    if (!named_.contains(draw.prime))
      return draw;
  }
  return {};
}

Word Builder::next() {
  settle();
  if (is_done() || judge_.log() + queued_log_ >= goal_.proof_log() ||
      queue_.size() >= greater(least_queue_room, prime_count()))
    return 0;
  if (skips_ + discards_ > patience_)
    fail(SUNZI_OUT_OF_PRIMES, "%" PRI_WORD " skips and restarts brought no progress",
         std::exchange(skips_, 0) + std::exchange(discards_, 0));
  if (named_.empty() && goal_.termination == SUNZI_AT_BOUND)
    prepare_for_proof();
  if (prime_count() + queue_.size() >= most_primes)
    fail_too_many();
  if (!recalled_.empty()) {
    issue(recalled_.back(), 0);
    recalled_.pop_back();
  } else if (const Draw draw = draw_new(); draw.prime != 0) {
    issue(draw.prime, goal_.evidence_of(draw, named_.size()));
  } else {
    if (!queue_.empty())
      return 0;
    judge_.reconsider();
    settle();
    if (is_done())
      return 0;
    fail(SUNZI_OUT_OF_PRIMES, "the primes ran out at %" PRI_WORD " bits, and a proof needs %" PRI_WORD,
         judge_.log() / log_of_two, goal_.proof_log() / log_of_two);
  }
  return queue_.back().prime;
}

void Builder::issue(Word prime, Word evidence) {
  queue_.push_back({prime, evidence, 0, Stage::dropped, {}});
  named_[prime] = first_ticket_ + queue_.size() - 1;
  queue_.back().stage = Stage::out;
  queue_.back().log = log_below(prime);
  queued_log_ += queue_.back().log;
}

void Builder::drop(Ticket &ticket) {
  queued_log_ -= ticket.log;
  ticket = {ticket.prime, 0, 0, Stage::dropped, {}};
}

void Builder::take_back(Ticket &ticket) {
  recalled_.push_back(ticket.prime);
  drop(ticket);
}

void Builder::discard_images(bool and_those_out, const Ticket *kept) {
  judge_.clear();
  for (Ticket &ticket : queue_)
    if (&ticket != kept && (and_those_out || ticket.stage == Stage::held))
      drop(ticket);
  if (and_those_out) {
    recalled_.clear();
    ++restarts_;
  }
  ++discards_;
}

void Builder::put(sunzi_verdict verdict, Word prime, const Word *residues, Word grade) {
  if (named_.empty() && goal_.termination == SUNZI_AT_BOUND)
    prepare_for_proof();
  if (!named_.contains(prime) || std::ranges::count(recalled_, prime) != 0) {
    issue(prime, 0);
    std::erase(recalled_, prime);
  }
  Word &number = named_[prime];
  if (number == answered)
    fail(SUNZI_INVALID_ARGUMENT, "the prime %" PRI_WORD " has had its verdict", prime);
  Ticket *ticket = number >= first_ticket_ ? &queue_[number - first_ticket_] : nullptr;
  if (ticket != nullptr && ticket->stage != Stage::out)
    ticket = nullptr;
  if (static_cast<unsigned>(verdict) >= SUNZI_IMAGE_FAILED) {
    if (ticket != nullptr)
      take_back(*ticket);
    fail(SUNZI_BLACK_BOX_FAILED, "the black box failed modulo %" PRI_WORD, prime);
  }
  take(verdict, ticket, residues, grade);
  number = answered;
  settle();
  if (!checkpoint_path_.empty() && Clock::now() - saved_at_ >= checkpoint_interval_) {
    save(checkpoint_path_.c_str());
    saved_at_ = Clock::now();
  }
}

// A stale verdict has no ticket. Its image is worthless, but its news of bad primes is not.
void Builder::take(sunzi_verdict verdict, Ticket *ticket, const Word *residues, Word grade) {
  if (verdict == SUNZI_IMAGE_SKIP || grade < grade_) {
    if (ticket != nullptr)
      drop(*ticket);
    skips_ += ticket != nullptr && !is_done() ? 1 : 0;
    return;
  }
  if (verdict == SUNZI_IMAGE_RESTART || grade > grade_) {
    discard_images(verdict == SUNZI_IMAGE_RESTART, ticket);
    grade_ = grade;
    if (ticket != nullptr)
      ticket->evidence = 0;
  }
  if (ticket == nullptr)
    return;
  skips_ = 0;
  if (ticket == &queue_.front() && !is_done())
    return commit(residues);
  ticket->residues.assign(residues, residues + goal_.length);
  ticket->stage = Stage::held;
}

// The first ticket's.
void Builder::commit(const Word *residues) {
  judge_.add(queue_.front().prime, queue_.front().evidence, residues);
  drop(queue_.front());
  if (judge_.log() > record_log_) {
    record_log_ = judge_.log();
    discards_ = 0;
  }
}

void Builder::settle() {
  for (judge_.decide(supply_.seed()); !is_done() && !queue_.empty() && queue_.front().stage != Stage::out;
       judge_.decide(supply_.seed())) {
    if (queue_.front().stage == Stage::held)
      commit(queue_.front().residues.data());
    queue_.pop_front();
    ++first_ticket_;
  }
}

// The images behind a recalled prime came early, and that may depend on their values. So they test nothing.
void Builder::take_back_all() {
  for (Ticket &ticket : queue_) {
    ticket.evidence = 0;
    if (ticket.stage == Stage::out)
      take_back(ticket);
  }
}

void Builder::recall() {
  take_back_all();
  if (!checkpoint_path_.empty() && !named_.empty())
    save(checkpoint_path_.c_str());
}

} // namespace sunzi::cra

// The queue of tickets: naming primes at its back, taking verdicts anywhere in it, and feeding the judge from its
// front.
#include "cra/builder.hpp"

#include <algorithm>
#include <utility>

namespace sunzi::cra {
namespace {

constexpr size_t most_primes = size_t{1} << 26;
// The queue may grow to this, or to the number of images, behind a prime that is slow to come back.
constexpr size_t least_queue_room = size_t{1} << 14;
// And to this behind a busy judge. Boxes that outrun the judge further would only waste their work and the memory.
constexpr size_t least_room_while_busy = 256;

[[noreturn]] void fail_too_many() {
  fail(SUNZI_TOO_LARGE, "the result takes more than the limit of %zu primes", most_primes);
}

} // namespace

void Builder::set_goal(const Goal &goal) {
  if (goal.wrong_bits != 0 && goal.termination != SUNZI_AT_BOUND)
    fail(SUNZI_INVALID_ARGUMENT, "wrong images could pass any test, so a tolerance needs SUNZI_AT_BOUND");
  goal_ = goal;
  reconsider();
}

void Builder::reconsider() {
  judge_.reconsider();
  result_ = {};
}

void Builder::set_checkpoint(const char *path, unsigned seconds) {
  checkpoint_path_ = path != nullptr ? path : "";
  may_save_ = false;
  checkpoint_interval_ = std::chrono::seconds(seconds);
  saved_at_ = Clock::now();
}

void Builder::report_progress() const {
  const Word total = ceil_div(goal_.proof_log(), log_of_two);
  options_.report_progress(is_done() ? total : lesser(log() / log_of_two, total), total);
}

// Refuses a hopeless bound at once, and spares a known number of images the copies of growing.
void Builder::prepare_for_proof() {
  const Word bits = goal_.proof_log() / log_of_two, each = supply_.is_own() ? supply_.modulus_bits() : 64;
  if (bits / each > most_primes)
    fail_too_many();
  judge_.reserve(bits / (each - 1) + 1);
}

// A source that keeps repeating itself counts as dry.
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
  may_save_ = false;
  catch_up_fully();
  return name_prime();
}

// 0 if no prime is wanted until some that are out have come back.
Word Builder::name_prime() {
  const size_t room = greater(judge_is_busy_ ? least_room_while_busy : least_queue_room, prime_count());
  if (is_done() || log() + queued_log_ >= goal_.proof_log() || queue_.size() >= room)
    return 0;
  if (skips_ + discards_ > patience_) {
    // A look that is under way may yet end the run.
    if (judge_is_busy_)
      return 0;
    fail(SUNZI_OUT_OF_PRIMES, "%" PRI_WORD " skips and restarts brought no progress",
         std::exchange(skips_, 0) + std::exchange(discards_, 0));
  }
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
    // The source is dry. Once nothing more can come, a last look may still find the images enough.
    if (!queue_.empty() || judge_is_busy_)
      return 0;
    reconsider();
    catch_up_fully();
    if (is_done())
      return 0;
    fail(SUNZI_OUT_OF_PRIMES, "the primes ran out at %" PRI_WORD " bits, and a proof needs %" PRI_WORD,
         judge_.log() / log_of_two, goal_.proof_log() / log_of_two);
  }
  return queue_.back().prime;
}

// If this throws, it leaves at most a dropped ticket, which does no harm.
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

// A higher grade discards the images that have come. A restart also discards those that are still being computed.
void Builder::discard_images(bool and_those_out, const Ticket *kept) {
  judge_is_stale_ = judge_is_busy_;
  if (!judge_is_busy_)
    judge_.clear();
  result_ = {};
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
  take_verdict(verdict, prime, residues, grade);
  catch_up_fully();
}

void Builder::take_verdict(sunzi_verdict verdict, Word prime, const Word *residues, Word grade) {
  if (named_.empty() && goal_.termination == SUNZI_AT_BOUND)
    prepare_for_proof();
  // A prime that the caller chose was not drawn at random, so it has no evidence.
  auto named = named_.find(prime);
  if (named == named_.end() || std::ranges::count(recalled_, prime) != 0) {
    issue(prime, 0);
    std::erase(recalled_, prime);
    named = named_.find(prime);
  }
  Word &number = named->second;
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
  may_save_ = !checkpoint_path_.empty();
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
    // This image decided where the run starts afresh, so it cannot also test what follows.
    if (ticket != nullptr)
      ticket->evidence = 0;
  }
  if (ticket == nullptr)
    return;
  skips_ = 0;
  if (ticket == &queue_.front() && !is_done() && !judge_is_busy_)
    return commit(residues);
  ticket->residues = std::make_shared<const std::vector<Word>>(residues, residues + goal_.length);
  ticket->stage = Stage::held;
}

// Gives the judge the image of the first ticket. Restarts are forgiven whenever the images reach a new record.
void Builder::commit(const Word *residues) {
  judge_.add(queue_.front().prime, queue_.front().log, queue_.front().evidence, residues);
  drop(queue_.front());
  if (judge_.log() > record_log_) {
    record_log_ = judge_.log();
    discards_ = 0;
  }
}

// Returns whether the images that the work saw are still wanted.
template <class Work> bool Builder::run_unlocked(Lock *lock, const Work &work) {
  std::exception_ptr failure;
  judge_is_busy_ = true;
  if (lock != nullptr)
    lock->unlock();
  try {
    work();
  } catch (...) {
    failure = std::current_exception();
  }
  if (lock != nullptr)
    lock->lock();
  judge_is_busy_ = false;
  const bool stale = std::exchange(judge_is_stale_, false);
  if (stale)
    judge_.clear();
  if (failure)
    std::rethrow_exception(failure);
  return !stale;
}

// The judge looks after the same images however late it is fed, so a seed gives the same result on any threads.
bool Builder::catch_up(Lock *lock) {
  if (judge_is_busy_)
    return false;
  const auto has_front = [this](Stage stage) { return !is_done() && !queue_.empty() && queue_.front().stage == stage; };
  for (; (has_front(Stage::dropped) || has_front(Stage::held)) && !judge_.is_due(); queue_.pop_front(), ++first_ticket_)
    if (has_front(Stage::held))
      commit(queue_.front().residues->data());
  if (Result found;
      !is_done() && judge_.is_due() && run_unlocked(lock, [&, seed = supply_.seed()] { found = judge_.decide(seed); }))
    result_ = std::move(found);
  for (; has_front(Stage::dropped); ++first_ticket_)
    queue_.pop_front();
  // One thread saves after its last look. Several may never get to a last one.
  if ((lock != nullptr || !has_front(Stage::held)) && std::exchange(may_save_, false) &&
      Clock::now() - saved_at_ >= checkpoint_interval_) {
    Snapshot now = snapshot();
    run_unlocked(lock, [&] { write(checkpoint_path_.c_str(), std::move(now)); });
    saved_at_ = Clock::now();
  }
  return has_front(Stage::dropped) || has_front(Stage::held) || may_save_;
}

void Builder::catch_up_fully() {
  while (catch_up(nullptr)) {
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

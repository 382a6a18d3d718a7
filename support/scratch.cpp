// Each thread keeps a few buffers between calls, so that repeated calls neither allocate nor fault pages in.
#include "support/scratch.hpp"

#include <algorithm>
#include <atomic>
#include <numeric>
#include <span>

namespace sunzi {

struct Scratch::Spare {
  explicit Spare(size_t size) : buffer(size), words(size) {}

  Buffer buffer;
  size_t words;
};

// The buffers that are not in use. Each leaves or takes its place in one step, since a signal's handler may jump out of
// a call, which loses those in use, or make calls of its own.
//
// It has no destructor, so it stays valid for a host that calls us from its own destructors as the thread ends.
struct Scratch::Kept {
  static constexpr size_t places = 8;
  std::atomic<Spare *> spares[places] = {};
  size_t words[places] = {}; // only a guide to the choice
  bool thread_ending = false;

  // Returns what was there.
  Spare *exchange(size_t place, Spare *spare) {
    words[place] = spare != nullptr ? spare->words : 0;
    return spares[place].exchange(spare, std::memory_order_acq_rel);
  }

  // The smallest that is large enough, or else the largest.
  Spare *take(size_t wanted) {
    size_t best = 0;
    for (size_t place = 1; place < places; ++place)
      if (words[best] < wanted ? words[place] > words[best] : words[place] >= wanted && words[place] < words[best])
        best = place;
    return exchange(best, nullptr);
  }
};
thread_local constinit Scratch::Kept Scratch::kept_;

void Scratch::release() {
  for (size_t place = 0; place < Kept::places; ++place)
    delete kept_.exchange(place, nullptr);
}

Word *Scratch::borrow(size_t words) {
  struct ReleaseAtThreadEnd {
    ~ReleaseAtThreadEnd() {
      release();
      kept_.thread_ending = true;
    }
  };
  Spare *spare = words <= most_kept_words ? kept_.take(words) : nullptr;
  if (spare == nullptr || spare->words < words) {
    if (!kept_.thread_ending)
      thread_local const ReleaseAtThreadEnd release_at_thread_end;
    delete spare;
    spare = new Spare(words);
  }
  borrowed_ = spare;
  return spare->buffer.data();
}

void Scratch::give_back() {
  if (borrowed_->words > most_kept_words || kept_.thread_ending) {
    delete borrowed_;
    return;
  }
  const std::span words(kept_.words);
  const auto empty = static_cast<size_t>(std::ranges::find(words, size_t{0}) - words.begin());
  if (empty == Kept::places || std::accumulate(words.begin(), words.end(), borrowed_->words) > most_kept_words)
    release();
  delete kept_.exchange(empty % Kept::places, borrowed_);
}

} // namespace sunzi

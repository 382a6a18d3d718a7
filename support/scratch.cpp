#include "support/scratch.hpp"

#include <utility>

namespace sunzi {
namespace {

// Has no destructor, so it stays valid for a host that calls us from its own destructors as the thread ends.
struct Kept {
  Buffer *buffer;
  size_t words;
  bool thread_ending;
};
thread_local Kept kept;

struct ReleaseAtThreadEnd {
  ~ReleaseAtThreadEnd() {
    Scratch::release();
    kept.thread_ending = true;
  }
};

} // namespace

void Scratch::release() {
  delete std::exchange(kept.buffer, nullptr);
  kept.words = 0;
}

uint64_t *Scratch::borrow(size_t words) {
  if (kept.words >= words) {
    borrowed_ = std::exchange(kept.buffer, nullptr);
    borrowed_words_ = std::exchange(kept.words, 0);
  } else {
    if (!kept.thread_ending)
      thread_local const ReleaseAtThreadEnd release_at_thread_end;
    borrowed_ = new Buffer(words);
    borrowed_words_ = words;
  }
  return borrowed_->data();
}

void Scratch::give_back() {
  if (borrowed_words_ > kept.words && borrowed_words_ <= most_kept_words && !kept.thread_ending) {
    std::swap(borrowed_, kept.buffer);
    kept.words = borrowed_words_;
  }
  delete borrowed_;
}

} // namespace sunzi

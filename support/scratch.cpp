#include "support/scratch.hpp"

#include <atomic>

namespace sunzi {
namespace {

struct Spare {
  Buffer *buffer = nullptr;
  size_t words = 0;
};

// A stack of the buffers that are not in use. Scratches nest, so a repeated call takes each buffer for the same purpose
// as before. A host that jumps out of a call loses those in use, and the stack stays sound.
//
// It has no destructor, so it stays valid for a host that calls us from its own destructors as the thread ends.
struct Kept {
  static constexpr size_t capacity = 8;
  Spare spares[capacity];
  size_t count = 0;
  bool thread_ending = false;

  Spare pop() {
    const Spare top = count != 0 ? spares[--count] : Spare{};
    std::atomic_signal_fence(std::memory_order_seq_cst);
    return top;
  }
  void push(Spare spare) {
    spares[count] = spare;
    std::atomic_signal_fence(std::memory_order_seq_cst);
    ++count;
  }

  [[nodiscard]] size_t words() const {
    size_t sum = 0;
    for (size_t i = 0; i < count; ++i)
      sum += spares[i].words;
    return sum;
  }
};
thread_local constinit Kept kept;

struct ReleaseAtThreadEnd {
  ~ReleaseAtThreadEnd() {
    Scratch::release();
    kept.thread_ending = true;
  }
};

} // namespace

void Scratch::release() {
  while (kept.count != 0)
    delete kept.pop().buffer;
}

Word *Scratch::borrow(size_t words) {
  Spare spare = words <= most_kept_words ? kept.pop() : Spare{};
  if (spare.buffer == nullptr || spare.words < words) {
    if (!kept.thread_ending)
      thread_local const ReleaseAtThreadEnd release_at_thread_end;
    delete spare.buffer;
    spare = {new Buffer(words), words};
  }
  borrowed_ = spare.buffer;
  borrowed_words_ = spare.words;
  return borrowed_->data();
}

void Scratch::give_back() {
  if (borrowed_words_ > most_kept_words || kept.thread_ending) {
    delete borrowed_;
    return;
  }
  if (kept.count == Kept::capacity || kept.words() + borrowed_words_ > most_kept_words)
    release();
  kept.push({borrowed_, borrowed_words_});
}

} // namespace sunzi

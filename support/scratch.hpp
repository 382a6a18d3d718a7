// Working memory for one call. The thread keeps it for the next, so that repeated calls take no page faults.
#pragma once

#include "support/buffer.hpp"

namespace sunzi {

class Scratch {
public:
  // On a cache-line boundary, uninitialised. Scratches may nest. Throws std::bad_alloc.
  SUNZI_INLINE explicit Scratch(size_t words) : data_(words <= local_words ? local_ : borrow(words)) {}
  SUNZI_INLINE ~Scratch() {
    if (borrowed_ != nullptr)
      give_back();
  }
  Scratch(const Scratch &) = delete;
  Scratch &operator=(const Scratch &) = delete;

  SUNZI_INLINE Word *data() { return data_; }

  // Frees what the calling thread keeps.
  static void release();

private:
  static constexpr size_t local_words = 512;
  static constexpr size_t most_kept_words = (size_t{64} << 20) / 8;

  struct Spare;
  struct Kept;
  static thread_local constinit Kept kept_;

  Word *borrow(size_t words);
  void give_back();

  alignas(8 * cache_line_words) Word local_[local_words];
  Spare *borrowed_ = nullptr;
  Word *data_;
};

} // namespace sunzi

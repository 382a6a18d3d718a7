// An owned array of words on a cache-line boundary. Tier files keep their tables in it, in place of std::vector.
#pragma once

#include "support/word.hpp"

namespace sunzi {

constexpr size_t cache_line_words = 8, cache_line_bytes = 8 * cache_line_words;

class Buffer {
public:
  // Leaves the words uninitialised. Throws std::bad_alloc.
  explicit Buffer(size_t words);
  ~Buffer();
  Buffer(const Buffer &) = delete;
  Buffer &operator=(const Buffer &) = delete;

  SUNZI_INLINE Word *data() { return data_; }
  [[nodiscard]] SUNZI_INLINE const Word *data() const { return data_; }

  // What a buffer of that many words takes from the heap.
  SUNZI_INLINE static constexpr size_t bytes(size_t words) { return 8 * (words + cache_line_words); }

private:
  void *allocation_;
  Word *data_;
};

} // namespace sunzi

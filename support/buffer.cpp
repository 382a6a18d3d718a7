#include "support/buffer.hpp"

#include <memory>
#include <new>

namespace sunzi {

// Aligns by hand: the aligned allocators cost several times as much, which shows in the set-up of a small basis.
Buffer::Buffer(size_t words) : allocation_(::operator new(bytes(words))) {
  void *start = allocation_;
  size_t room = bytes(words);
  data_ = static_cast<uint64_t *>(std::align(8 * cache_line_words, 8 * words, start, room));
}

Buffer::~Buffer() { ::operator delete(allocation_); }

} // namespace sunzi

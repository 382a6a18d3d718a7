// Aligned memory, on huge pages where it is large enough and the system has them.
#include "support/buffer.hpp"

#include <memory>
#include <new>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace sunzi {
namespace {

// A page fault costs more than transforming the page. This is only advice, so it may fail.
void ask_for_huge_pages([[maybe_unused]] void *start, [[maybe_unused]] size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr size_t huge_page = size_t{2} << 20;
  if (std::align(huge_page, huge_page, start, bytes) != nullptr)
    madvise(start, bytes / huge_page * huge_page, MADV_HUGEPAGE);
#endif
}

} // namespace

// Aligns by hand: the aligned allocators cost several times as much, which shows in the set-up of a small basis.
Buffer::Buffer(size_t words) : allocation_(::operator new(bytes(words))) {
  void *start = allocation_;
  size_t room = bytes(words);
  data_ = static_cast<Word *>(std::align(8 * cache_line_words, 8 * words, start, room));
  ask_for_huge_pages(data_, 8 * words);
}

Buffer::~Buffer() { ::operator delete(allocation_); }

} // namespace sunzi

#include "tests/api/heap.hpp"

#include <cstdint>
#include <cstdlib>
#include <new>

namespace sunzi::tests::heap {
std::atomic<size_t> live_bytes, peak_bytes, allocations, failing_allocation = SIZE_MAX;
std::jmp_buf *jump;
} // namespace sunzi::tests::heap

using namespace sunzi::tests::heap;

namespace {
struct alignas(std::max_align_t) Header {
  size_t bytes;
};
} // namespace

void *operator new(size_t bytes, const std::nothrow_t & /*unused*/) noexcept {
  if (allocations++ == failing_allocation) {
    if (jump != nullptr)
      std::longjmp(*jump, 1);
    return nullptr;
  }
  auto *header = static_cast<Header *>(std::malloc(sizeof(Header) + bytes));
  if (header == nullptr)
    return nullptr;
  header->bytes = bytes;
  if (const size_t live = live_bytes += bytes; live > peak_bytes)
    peak_bytes = live;
  return header + 1;
}

void *operator new(size_t bytes) {
  void *p = operator new(bytes, std::nothrow);
  if (p == nullptr)
    throw std::bad_alloc();
  return p;
}

void operator delete(void *p) noexcept {
  if (p == nullptr)
    return;
  Header *header = static_cast<Header *>(p) - 1;
  live_bytes -= header->bytes;
  std::free(header);
}

void operator delete(void *p, size_t /*bytes*/) noexcept { operator delete(p); }

// Asking a cache for the line at an address, or that many bytes on from a pointer. It need not exist.
#pragma once

#include "support/word.hpp"

namespace sunzi {

// The second cache.
SUNZI_INLINE void prefetch_far(std::uintptr_t address) { // NOLINTNEXTLINE(performance-no-int-to-ptr)
  __builtin_prefetch(reinterpret_cast<const void *>(address), 0, 2);
}
SUNZI_INLINE void prefetch_far(const void *p, size_t bytes) {
  prefetch_far(reinterpret_cast<std::uintptr_t>(p) + bytes);
}

// The first.
SUNZI_INLINE void prefetch_near(const void *p, std::ptrdiff_t bytes) { // NOLINTNEXTLINE(performance-no-int-to-ptr)
  __builtin_prefetch(reinterpret_cast<const void *>(reinterpret_cast<std::intptr_t>(p) + bytes));
}

} // namespace sunzi

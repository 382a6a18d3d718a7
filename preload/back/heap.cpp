// A jump out of malloc would corrupt the host's heap, so signals wait while the back is in there. That takes two system
// calls, which a short product would feel, so a few small blocks are kept for reuse.
//
// The linker sends the back's calls of operator new and delete here, under these names; see meson.build.
#include "preload/signals.hpp"

#include <atomic>
#include <cstddef>
#include <cstdint>

namespace {

using sunzi::preload::HeldSignals;

constexpr size_t most_kept_bytes = 512, shard_bits = 4, ways = 4;

// By their exact size, so a block is as good as a new one whatever operator new the host has. Threads seldom share a
// shard, and may.
std::atomic<void *> kept_blocks[size_t{1} << shard_bits][most_kept_bytes / 8 + 1][ways];

// Trades `block` for one of that size, where one of the two is null. Returns what is left over.
void *traded(void *block, size_t bytes) {
  if (bytes > most_kept_bytes || bytes % 8 != 0)
    return block;
  const bool is_wanted = block == nullptr;
  const size_t shard = std::uint64_t{pthread_self()} * 0x9e37'79b9'7f4a'7c15 >> (64 - shard_bits);
  for (std::atomic<void *> &place : kept_blocks[shard][bytes / 8])
    if (void *held = place.load(std::memory_order_relaxed);
        (held != nullptr) == is_wanted && place.compare_exchange_strong(held, block))
      return held;
  return block;
}

} // namespace

// NOLINTBEGIN(bugprone-reserved-identifier)
extern "C" {

void *__real__Znwm(size_t bytes);
void *__real__ZnwmSt11align_val_t(size_t bytes, size_t alignment);
void __real__ZdlPv(void *block);
void __real__ZdlPvmSt11align_val_t(void *block, size_t bytes, size_t alignment);

void *__wrap__Znwm(size_t bytes) {
  if (void *block = traded(nullptr, bytes))
    return block;
  const HeldSignals held;
  return __real__Znwm(bytes);
}

void __wrap__ZdlPv(void *block) {
  const HeldSignals held;
  __real__ZdlPv(block);
}

void __wrap__ZdlPvm(void *block, size_t bytes) {
  if (block != nullptr && traded(block, bytes) != nullptr)
    __wrap__ZdlPv(block);
}

void *__wrap__ZnwmSt11align_val_t(size_t bytes, size_t alignment) {
  const HeldSignals held;
  return __real__ZnwmSt11align_val_t(bytes, alignment);
}

void __wrap__ZdlPvmSt11align_val_t(void *block, size_t bytes, size_t alignment) {
  const HeldSignals held;
  __real__ZdlPvmSt11align_val_t(block, bytes, alignment);
}
}
// NOLINTEND(bugprone-reserved-identifier)

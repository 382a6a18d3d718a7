// The test program replaces operator new, to count what the library holds and to make it fail.
#pragma once

#include <atomic>
#include <csetjmp>
#include <cstddef>

namespace sunzi::tests::heap {

extern std::atomic<size_t> live_bytes, peak_bytes, allocations;
// The allocation that finds `allocations` at this value fails.
extern std::atomic<size_t> failing_allocation;
// If set, that allocation jumps here in the place of failing, as a host's signal handler might.
extern std::jmp_buf *jump;

} // namespace sunzi::tests::heap

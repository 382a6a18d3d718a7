// The report at exit, which SUNZI_PRELOAD_REPORT asks for.
#pragma once

#include <atomic>
#include <cstdint>

namespace sunzi::preload {

// Of one function.
struct Tally {
  const char *symbol;
  std::atomic<std::uint64_t> calls = 0, ns = 0;
  std::atomic<bool> is_listed = false;
  Tally *next = nullptr;
};

// Times one call, less the taken calls within it.
class Stopwatch {
public:
  Stopwatch();
  void count_in(Tally &tally) const;

private:
  std::uint64_t start_ = 0;
};

// Why some calls are not taken. The first few go in the report. `detail` may be null.
void remark(const char *text, const char *detail);

} // namespace sunzi::preload

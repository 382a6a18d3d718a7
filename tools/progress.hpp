// A bar on standard error, if that is a terminal.
#pragma once

#include <chrono>
#include <cstdint>

namespace sunzi::tools {

class ProgressBar {
public:
  ProgressBar();
  ~ProgressBar() { erase(); }
  ProgressBar(const ProgressBar &) = delete;
  ProgressBar &operator=(const ProgressBar &) = delete;

  // A sunzi_progress whose context is a bar.
  static int update(void *bar, uint64_t done, uint64_t total);

  // Makes way for a line of output. The next update draws the bar again.
  void erase();

private:
  using Clock = std::chrono::steady_clock;

  void draw(double fraction);

  bool terminal_, shown_ = false;
  Clock::time_point start_ = Clock::now(), drawn_ = start_;
};

} // namespace sunzi::tools

// The bar is drawn only on a terminal, and at most ten times a second.
#include "tools/progress.hpp"

#include <unistd.h>

#include <cmath>
#include <cstdio>
#include <string>

namespace sunzi::tools {
namespace {

constexpr int bar_columns = 30, line_columns = 60;

std::string time_left(double seconds) {
  if (seconds > 1e9)
    return "";
  const auto count = [=](double unit) { return std::to_string(std::lround(seconds / unit)); };
  return (seconds < 100      ? count(1) + " s"
          : seconds < 6000   ? count(60) + " min"
          : seconds < 360000 ? count(3600) + " h"
                             : count(86400) + " days") +
         " left";
}

} // namespace

ProgressBar::ProgressBar() : terminal_(isatty(STDERR_FILENO) != 0) {}

int ProgressBar::update(void *bar, uint64_t done, uint64_t total) {
  auto &self = *static_cast<ProgressBar *>(bar);
  if (self.terminal_ && done != 0 && (!self.shown_ || Clock::now() - self.drawn_ > std::chrono::milliseconds(100)))
    self.draw(static_cast<double>(done) / static_cast<double>(total));
  return 0;
}

void ProgressBar::draw(double fraction) {
  drawn_ = Clock::now();
  shown_ = true;
  const double seconds = std::chrono::duration<double>(drawn_ - start_).count();
  std::fprintf(stderr, "\r[%-*s] %5.1f%% %-16s", bar_columns,
               std::string(static_cast<size_t>(fraction * bar_columns), '=').c_str(), 100 * fraction,
               time_left(seconds * (1 - fraction) / fraction).c_str());
}

void ProgressBar::erase() {
  if (shown_)
    std::fprintf(stderr, "\r%*s\r", line_columns, "");
  shown_ = false;
}

} // namespace sunzi::tools

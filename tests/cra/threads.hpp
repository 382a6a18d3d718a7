// For cases in which one thread waits for another.
#pragma once

#include <sunzi/sunzi.hpp>

#include <chrono>
#include <thread>

namespace sunzi::tests {

// Gives up after a while, since a second thread is not certain.
template <class Condition> bool wait_for(const Condition &condition) {
  for (int ms = 0; ms < 20'000 && !condition(); ++ms)
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  return condition();
}

inline bool has_two_threads() {
  return features().find("threads") != std::string::npos && std::thread::hardware_concurrency() > 1;
}

} // namespace sunzi::tests

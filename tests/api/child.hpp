// Checks in a child process.
#pragma once

#include <sys/wait.h>
#include <unistd.h>

namespace sunzi::tests {

// A child that hangs ends by its alarm.
template <class Claim> bool holds_in_a_child(const Claim &claim) {
  const pid_t child = fork();
  if (child == 0) {
    alarm(200);
    try {
      _exit(claim() ? 0 : 1);
    } catch (...) {
      _exit(1);
    }
  }
  int status = -1;
  return waitpid(child, &status, 0) == child && status == 0;
}

} // namespace sunzi::tests

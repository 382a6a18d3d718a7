// PARI and Sage jump out of a computation from a signal's handler. Where such a jump would do harm, signals wait. A
// worker that starts meanwhile keeps them blocked, so it never gets one that was meant for the host.
#pragma once

#include <csignal>
#include <initializer_list>

#include <pthread.h>

namespace sunzi::preload {

class HeldSignals {
public:
  HeldSignals() {
    sigset_t held;
    sigfillset(&held);
    for (const int fault : {SIGBUS, SIGFPE, SIGILL, SIGSEGV, SIGSYS, SIGTRAP})
      sigdelset(&held, fault);
    pthread_sigmask(SIG_BLOCK, &held, &before_);
  }
  ~HeldSignals() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }
  HeldSignals(const HeldSignals &) = delete;
  HeldSignals &operator=(const HeldSignals &) = delete;

  // Of those that ask a program to stop what it is doing.
  [[nodiscard]] bool keeps_one_waiting() const {
    sigset_t pending;
    sigpending(&pending);
    for (const int signal : {SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM})
      if (sigismember(&pending, signal) == 1 && sigismember(&before_, signal) == 0)
        return true;
    return false;
  }

private:
  sigset_t before_;
};

} // namespace sunzi::preload

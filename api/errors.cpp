// Each thread's last failure.
#include "api/boundary.hpp"

#include <cstring>
#include <new>

using namespace sunzi;

namespace {

// It has no destructor, so it stays valid for a host that calls us from its own destructors as the thread ends.
struct LastFailure {
  char message[Failure::capacity];
  size_t positions[2];
  Word word_factor;
  LimbVector *long_factor;
  __mpz_struct factor; // a view of either, or 0

  void forget_factor() {
    factor._mp_size = 0;
    delete long_factor;
    long_factor = nullptr;
  }
};
thread_local constinit LastFailure last{{}, {SUNZI_NO_POSITION, SUNZI_NO_POSITION}, 0, nullptr, {}};

sunzi_status report(sunzi_status status, const char *cause, size_t first = SUNZI_NO_POSITION,
                    size_t second = SUNZI_NO_POSITION) {
  const size_t length = strnlen(cause, sizeof last.message - 1);
  std::memmove(last.message, cause, length);
  last.message[length] = 0;
  last.positions[0] = first;
  last.positions[1] = second;
  last.forget_factor();
  return status;
}

// Throws std::bad_alloc.
sunzi_status report(const Failure &failure) {
  report(failure.status, failure.message, failure.first, failure.second);
  last.word_factor = failure.word_factor;
  mpz_roinit_n(&last.factor, &last.word_factor, 1);
  if (failure.long_factor) {
    struct AtThreadEnd {
      ~AtThreadEnd() { last.forget_factor(); }
    };
    thread_local const AtThreadEnd at_thread_end;
    last.long_factor = new LimbVector(*failure.long_factor);
    mpz_roinit_n(&last.factor, last.long_factor->data(), mp_size(last.long_factor->size()));
  }
  return failure.status;
}

} // namespace

sunzi_status sunzi::report_exception() noexcept {
  try {
    try {
      throw;
    } catch (const Failure &failure) {
      return report(failure);
    }
  } catch (const std::bad_alloc &) {
    return report(SUNZI_OUT_OF_MEMORY, "out of memory");
  } catch (const std::exception &error) {
    return report(SUNZI_INTERNAL_ERROR, error.what());
  } catch (...) {
    return report(SUNZI_INTERNAL_ERROR, "unknown exception");
  }
}

const char *sunzi_last_error(void) { return last.message; }

size_t sunzi_last_position(size_t which) { return which < 2 ? last.positions[which] : SUNZI_NO_POSITION; }

mpz_srcptr sunzi_last_factor(void) { return last.factor._mp_size != 0 ? &last.factor : nullptr; }

sunzi_status sunzi_fail(sunzi_status status, const char *cause) {
  return sunzi_fail_at(status, cause, SUNZI_NO_POSITION, SUNZI_NO_POSITION);
}

sunzi_status sunzi_fail_at(sunzi_status status, const char *cause, size_t first, size_t second) {
  return report(status, cause != nullptr ? cause : "", first, second);
}

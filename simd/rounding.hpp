// The floating-point environment that the vector kernels assume: round to nearest, no traps.
#pragma once

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

namespace sunzi {

// Sets that environment for a scope, and restores the host's. It belongs around a call into a tier, not inside one,
// where the compiler could move arithmetic across it. The portable tier uses no floating point.
class NearestRounding {
#ifdef __x86_64__
public:
  NearestRounding() : host_(_mm_getcsr()) {
    if (differs())
      _mm_setcsr(standard);
  }
  ~NearestRounding() {
    if (differs())
      _mm_setcsr(host_);
  }
  NearestRounding(const NearestRounding &) = delete;
  NearestRounding &operator=(const NearestRounding &) = delete;

private:
  static constexpr unsigned standard = _MM_MASK_MASK | _MM_ROUND_NEAREST;
  [[nodiscard]] bool differs() const { return (host_ & ~_MM_EXCEPT_MASK) != standard; }

  unsigned host_;
#endif
};

} // namespace sunzi

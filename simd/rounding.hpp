// The floating-point environment that the kernels assume: a known rounding mode, and no traps.
#pragma once

#include "simd/tier.hpp"

#include <optional>

#ifdef __x86_64__
#include <xmmintrin.h>
#else
#include <cfenv>
#endif

namespace sunzi {

// Sets that environment for a scope, and restores the one before. It belongs around a call into a tier, not inside one,
// where the compiler could move arithmetic across it.
template <bool downward> class Rounding {
public:
#ifdef __x86_64__
  Rounding() : host_(_mm_getcsr()) {
    if (differs())
      _mm_setcsr(wanted);
  }
  ~Rounding() {
    if (differs())
      _mm_setcsr(host_);
  }
#else
  Rounding() {
    std::fegetenv(&host_);
    // This also ends any flushing to zero.
    std::fesetenv(FE_DFL_ENV);
    std::fesetround(downward ? FE_DOWNWARD : FE_TONEAREST);
  }
  ~Rounding() { std::fesetenv(&host_); }
#endif
  Rounding(const Rounding &) = delete;
  Rounding &operator=(const Rounding &) = delete;

private:
#ifdef __x86_64__
  static constexpr unsigned wanted = _MM_MASK_MASK | (downward ? _MM_ROUND_DOWN : _MM_ROUND_NEAREST);
  [[nodiscard]] bool differs() const { return (host_ & ~_MM_EXCEPT_MASK) != wanted; }

  unsigned host_;
#else
  std::fenv_t host_;
#endif
};

using NearestRounding = Rounding<false>;

// For simd/digits.hpp: downward, on the tiers that multiply in doubles.
class DigitRounding {
public:
  DigitRounding() {
    if (active_tier() != Tier::portable && active_tier() != Tier::avx512ifma)
      downward_.emplace();
  }

private:
  std::optional<Rounding<true>> downward_;
};

} // namespace sunzi

#include "simd/tier.hpp"

namespace sunzi {

// __builtin_cpu_supports also asks whether the system saves the wide registers.
Tier supported_tier() {
#if defined(__x86_64__)
  __builtin_cpu_init();
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma") || !__builtin_cpu_supports("bmi2"))
    return Tier::portable;
  if (!__builtin_cpu_supports("avx512f") || !__builtin_cpu_supports("avx512dq") ||
      !__builtin_cpu_supports("avx512cd") || !__builtin_cpu_supports("avx512bw"))
    return Tier::avx2;
  return __builtin_cpu_supports("avx512ifma") ? Tier::avx512ifma : Tier::avx512;
#elif defined(__aarch64__)
  return Tier::neon;
#else
  return Tier::portable;
#endif
}

} // namespace sunzi

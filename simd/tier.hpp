// Which kernels this process runs.
#pragma once

namespace sunzi {

// Each tier's CPU can run the ones before it.
enum class Tier { portable, avx2, avx512, avx512ifma };

const char *name_of(Tier tier);

// The best tier that the CPU and the system support.
Tier supported_tier();

// The same, capped by SUNZI_ISA. Fails if that names no tier.
Tier active_tier();

template <class T, unsigned Count> const T &of_active_tier(const T *const (&by_tier)[Count]) {
  return *by_tier[static_cast<unsigned>(active_tier())];
}

} // namespace sunzi

// Declares something that every tier defines in its own namespace.
#define SUNZI_IN_EACH_TIER(declaration)                                                                                \
  namespace sunzi {                                                                                                    \
  namespace portable {                                                                                                 \
  declaration;                                                                                                         \
  }                                                                                                                    \
  namespace avx2 {                                                                                                     \
  declaration;                                                                                                         \
  }                                                                                                                    \
  namespace avx512 {                                                                                                   \
  declaration;                                                                                                         \
  }                                                                                                                    \
  namespace avx512ifma {                                                                                               \
  declaration;                                                                                                         \
  }                                                                                                                    \
  }

// The active tier's.
#ifdef __x86_64__
#define SUNZI_ACTIVE(name) of_active_tier({&portable::name, &avx2::name, &avx512::name, &avx512ifma::name})
#else
#define SUNZI_ACTIVE(name) of_active_tier({&portable::name})
#endif

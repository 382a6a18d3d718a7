// Which kernels this process runs.
#pragma once

namespace sunzi {

// Within an architecture, each tier's CPU can run the ones before it. SUNZI_ACTIVE indexes by this order.
enum class Tier { portable, avx2, avx512, avx512ifma, neon };

const char *name_of(Tier tier);

// What an x86 CPU says of itself: ECX of CPUID's leaf 1, EBX of its leaf 7, and XCR0, which lists the registers that
// the system saves.
struct X86Features {
  unsigned leaf_1_ecx, leaf_7_ebx, xcr0;
};
Tier tier_for(X86Features cpu);

// The best tier that the CPU, the system and this build support.
Tier supported_tier();

// The same, capped by SUNZI_ISA. Fails if that names no tier.
Tier active_tier();

template <class T, unsigned Count> constexpr T *entry_of(unsigned index, T *const (&entries)[Count]) {
  return entries[index];
}

} // namespace sunzi

// Declares something that every tier defines in its own namespace.
#define SUNZI_IN(tier, declaration)                                                                                    \
  namespace sunzi::tier {                                                                                              \
  declaration;                                                                                                         \
  }
#define SUNZI_IN_EACH_TIER(d)                                                                                          \
  SUNZI_IN(portable, d) SUNZI_IN(avx2, d) SUNZI_IN(avx512, d) SUNZI_IN(avx512ifma, d) SUNZI_IN(neon, d)

// That of the active tier.
#if defined(__x86_64__) && defined(SUNZI_WITHOUT_AVX512)
#define SUNZI_ACTIVE(name) (*entry_of(static_cast<unsigned>(active_tier()), {&portable::name, &avx2::name}))
#elif defined(__x86_64__)
#define SUNZI_ACTIVE(name)                                                                                             \
  (*entry_of(static_cast<unsigned>(active_tier()), {&portable::name, &avx2::name, &avx512::name, &avx512ifma::name}))
#elif defined(__aarch64__)
#define SUNZI_ACTIVE(name) (*entry_of(active_tier() == Tier::neon, {&portable::name, &neon::name}))
#else
#define SUNZI_ACTIVE(name) (active_tier(), portable::name)
#endif

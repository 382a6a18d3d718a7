// Reads the CPU's features directly. The compilers' own check finds none on a vendor that it does not know.
#include "simd/tier.hpp"

#ifdef __x86_64__
#include <cpuid.h>
#endif

namespace sunzi {
namespace {

// Bits as in Intel's manual: of leaf 1, of leaf 7, and of XCR0.
constexpr unsigned fma = 1U << 12, osxsave = 1U << 27, avx = 1U << 28;
constexpr unsigned avx2_bit = 1U << 5, bmi2 = 1U << 8, avx512_f = 1U << 16, avx512_dq = 1U << 17,
                   avx512_ifma = 1U << 21, avx512_cd = 1U << 28, avx512_bw = 1U << 30;
constexpr unsigned ymm_state = 0x06, zmm_state = 0xe0;

bool has_all(unsigned bits, unsigned wanted) { return (bits & wanted) == wanted; }

} // namespace

Tier tier_for(X86Features cpu) {
  if (!has_all(cpu.leaf_1_ecx, fma | osxsave | avx) || !has_all(cpu.leaf_7_ebx, avx2_bit | bmi2) ||
      !has_all(cpu.xcr0, ymm_state))
    return Tier::portable;
  if (!has_all(cpu.leaf_7_ebx, avx512_f | avx512_dq | avx512_cd | avx512_bw) || !has_all(cpu.xcr0, zmm_state))
    return Tier::avx2;
  return has_all(cpu.leaf_7_ebx, avx512_ifma) ? Tier::avx512ifma : Tier::avx512;
}

Tier supported_tier() {
#if defined(__x86_64__)
  X86Features cpu{};
  unsigned eax = 0, ebx = 0, ecx = 0, edx = 0;
  // A leaf that the CPU lacks leaves these at 0.
  __get_cpuid(1, &eax, &ebx, &cpu.leaf_1_ecx, &edx);
  __get_cpuid_count(7, 0, &eax, &cpu.leaf_7_ebx, &ecx, &edx);
  if (has_all(cpu.leaf_1_ecx, osxsave))
    asm volatile("xgetbv" : "=a"(cpu.xcr0), "=d"(edx) : "c"(0));
#ifdef SUNZI_WITHOUT_AVX512
  cpu.xcr0 &= ~zmm_state;
#endif
  return tier_for(cpu);
#elif defined(__aarch64__)
  return Tier::neon;
#else
  return Tier::portable;
#endif
}

} // namespace sunzi

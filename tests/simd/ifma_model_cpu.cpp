// Takes the place of simd/cpu.cpp beside the modelled tier.
#include "simd/tier.hpp"

sunzi::Tier sunzi::supported_tier() { return __builtin_cpu_supports("avx512dq") ? Tier::avx512ifma : Tier::portable; }

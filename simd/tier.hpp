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

} // namespace sunzi

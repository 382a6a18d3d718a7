// Nothing here is measured. The kernels have the shapes of avx2's, so they take its table. `./dev tune` replaces this
// file on an aarch64 CPU.
#pragma once

#include "costs/tuned/avx2.hpp"

namespace sunzi::neon {

inline constexpr costs::Table tuned = avx2::tuned;

} // namespace sunzi::neon

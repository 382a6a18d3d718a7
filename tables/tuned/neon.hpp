// Not measured: the kernels have the shapes of avx2's, so they take its thresholds. `./dev tune` replaces this file.
#pragma once

namespace sunzi::neon {

inline constexpr Thresholds thresholds = avx2::thresholds;

} // namespace sunzi::neon

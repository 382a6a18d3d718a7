// What a caller may ask of a planner.
#pragma once

#include "support/failure.hpp"
#include "support/word.hpp"

#include <sunzi/core.h>

namespace sunzi::gpu {
class Device;
}

struct sunzi_options {
  size_t memory_budget_bytes = size_t{1} << 30;
  size_t max_leaf_moduli = SIZE_MAX;
  size_t threads = 1;
  sunzi_engine engine = SUNZI_ENGINE_AUTO;
  sunzi_strategy strategy = SUNZI_STRATEGY_AUTO;
  size_t arity = 0;
  sunzi_progress progress = nullptr;
  void *progress_context = nullptr;
  sunzi::gpu::Device *device = nullptr;

  void report_progress(uint64_t done, uint64_t total) const {
    if (progress != nullptr && progress(progress_context, done, total) != 0)
      sunzi::fail(SUNZI_CANCELLED, "cancelled by the progress callback");
  }

  // For work that is already one thread's share.
  [[nodiscard]] constexpr sunzi_options serial() const {
    sunzi_options copy = *this;
    copy.threads = 1;
    return copy;
  }
};

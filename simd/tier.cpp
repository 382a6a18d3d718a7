// The tier is the CPU's best, unless SUNZI_ISA names a lower one.
#include "simd/tier.hpp"

#include "support/failure.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdlib>
#include <string_view>

namespace sunzi {
namespace {

constexpr std::array tier_names{"portable", "avx2", "avx512", "avx512ifma", "neon"};

Tier capped_tier() {
  const char *cap = std::getenv("SUNZI_ISA");
  if (cap == nullptr || *cap == '\0')
    return supported_tier();
  const auto *found = std::ranges::find(tier_names, std::string_view(cap));
  if (found == tier_names.end())
    fail(SUNZI_INVALID_ARGUMENT, "SUNZI_ISA is \"%.40s\"; the tiers are portable, avx2, avx512, avx512ifma and neon",
         cap);
  const auto named = static_cast<Tier>(found - tier_names.begin());
  const bool foreign = (named == Tier::neon) != (supported_tier() == Tier::neon);
  return foreign ? Tier::portable : std::min(named, supported_tier());
}

} // namespace

const char *name_of(Tier tier) { return tier_names[static_cast<size_t>(tier)]; }

Tier active_tier() {
  // Threads that race here find the same tier, so none has to wait for another.
  static constinit std::atomic<int> known = -1;
  if (known.load(std::memory_order_relaxed) < 0)
    known.store(static_cast<int>(capped_tier()), std::memory_order_relaxed);
  return static_cast<Tier>(known.load(std::memory_order_relaxed));
}

} // namespace sunzi

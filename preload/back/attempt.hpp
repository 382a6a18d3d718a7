// What every taken call does: keep the host's state as it was, and turn any failure into a refusal.
#pragma once

#include "preload/offers.hpp"
#include "preload/signals.hpp"
#include "simd/rounding.hpp"
#include "support/options.hpp"
#include "support/scratch.hpp"

#include <cfenv>

namespace sunzi::preload {

// Set once, before any call.
extern Settings host_settings;

void offer_gmp(Offers &offers);
void offer_flint(Offers &offers);

// A threshold, unless every call is to be taken.
inline size_t unless_eager(size_t least) { return host_settings.eager ? 1 : least; }

// The host's own function raises no floating-point flag.
class KeptFlags {
public:
  KeptFlags() = default;
  ~KeptFlags() {
    if (const int raised = std::fetestexcept(FE_ALL_EXCEPT) & ~before_; raised != 0)
      std::feclearexcept(raised);
  }
  KeptFlags(const KeptFlags &) = delete;
  KeptFlags &operator=(const KeptFlags &) = delete;

private:
  int before_ = std::fetestexcept(FE_ALL_EXCEPT);
};

// Whether body(options) ran to its end. A call on one thread may be left by a jump at any point outside heap.cpp. One
// on several may not, so signals wait for it, and end it if it reports progress.
template <class Body> bool attempt(bool may_share, const Body &body) {
  const KeptFlags flags;
  sunzi_options options;
  std::optional<HeldSignals> held;
  if (may_share && host_settings.threads > 1) {
    options.threads = host_settings.threads;
    options.progress_context = &held.emplace();
    options.progress = [](void *signals, uint64_t, uint64_t) {
      return static_cast<int>(static_cast<HeldSignals *>(signals)->keeps_one_waiting());
    };
  }
  try {
    [[maybe_unused]] const NearestRounding rounding;
    body(options);
    return true;
  } catch (const std::exception &) {
    Scratch::release(); // the original may need the memory
    return false;
  }
}

// In the place of mpn_mul, for operands in either order.
bool take_product(mp_limb_t &top, const Flint &, mp_ptr r, mp_srcptr a, mp_size_t an, mp_srcptr b, mp_size_t bn);

} // namespace sunzi::preload

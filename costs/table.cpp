// Finds the active tier's table once, and keeps it at hand.
#include "costs/table.hpp"

#include "costs/tuned/avx2.hpp"
#include "costs/tuned/avx512.hpp"
#include "costs/tuned/avx512ifma.hpp"
#include "costs/tuned/neon.hpp"
#include "costs/tuned/portable.hpp"
#include "simd/tier.hpp"
#include "support/failure.hpp"

namespace sunzi::costs {

constinit std::atomic<const Table *> table_in_use = nullptr;

// A wrong SUNZI_ISA is reported by the calls that need a kernel. Those that stay with GMP need none.
const Table &find_table() {
  try {
    return *(table_in_use = &SUNZI_ACTIVE(tuned));
  } catch (const Failure &) {
    return portable::tuned;
  }
}

} // namespace sunzi::costs

// Black boxes for timing the loop.
#pragma once

#include "tools/race.hpp"

#include <sunzi/sunzi.hpp>

#include <chrono>

namespace sunzi::bench {

// Random values, and their images modulo enough primes. Looking those up is a black box that costs nothing.
struct StoredImages {
  std::vector<mpz_class> values;
  size_t bits;
  std::vector<uint64_t> primes, rows;
};

// CRABuilderFullMultip on a vector, or CRABuilderEarlySingle on one value.
tools::Entrant linbox_entrant(const StoredImages &images);

// The images of -1, after keeping a core busy for so long.
inline auto busy_box(std::chrono::microseconds time) {
  return [time](uint64_t p) {
    for (const auto end = std::chrono::steady_clock::now() + time; std::chrono::steady_clock::now() < end;) {
    }
    return p - 1;
  };
}

} // namespace sunzi::bench

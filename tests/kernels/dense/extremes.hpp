// No real table has all its entries at their largest, so the bounds of each arithmetic are tested on made-up ones.
#pragma once

#include <cstddef>
#include <cstdint>

namespace sunzi {

// The number of longest sums of extreme terms, modulo m, that differ from the term times its count.
namespace avx2 {
size_t inexact_extreme_sums(uint64_t m);
}
namespace avx512 {
size_t inexact_extreme_sums(uint64_t m);
}
namespace avx512ifma {
size_t inexact_extreme_sums(uint64_t m);
}

} // namespace sunzi

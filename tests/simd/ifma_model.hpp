// The two IFMA instructions in plain arithmetic. Included ahead of the avx512ifma tier's sources, it lets any CPU with
// AVX-512 test them.
#pragma once

#include "simd/lanes.hpp"

namespace sunzi::SUNZI_TIER {

[[gnu::noinline]] inline Words modelled_multiply_add(Words sum, Words a, Words b, int shift) {
  uint64_t sums[lanes], as[lanes], bs[lanes];
  store(sums, sum);
  store(as, a & low_mask(52));
  store(bs, b & low_mask(52));
  for (size_t i = 0; i < lanes; ++i)
    sums[i] += low_word(full_product(as[i], bs[i]) >> shift) & low_mask(52);
  return load(sums);
}

} // namespace sunzi::SUNZI_TIER

// NOLINTBEGIN(bugprone-reserved-identifier)
#define _mm512_madd52lo_epu64(sum, a, b) modelled_multiply_add(sum, a, b, 0)
#define _mm512_madd52hi_epu64(sum, a, b) modelled_multiply_add(sum, a, b, 52)
// NOLINTEND(bugprone-reserved-identifier)
